package beth.simplify;

import beth.logic.Erasure;
import beth.nrc.Expr;
import beth.nrc.Subexpressions;
import beth.nrc.Type;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Guesses a left join for the union of a join and an anti-join: the joined field is looked up as an
 * optional value. That is right only if at most one row matches, so the guess needs a proof.
 */
final class Lookups {
  private final Predicate<String> reserved;

  /** By the table that they search. */
  private final Map<Expr, Lookup> lookups = new LinkedHashMap<>();

  /** The values of one field in the rows that match, and the name for the only one. */
  private record Lookup(Expr.Name name, Expr values) {}

  private Lookups(Predicate<String> reserved) {
    this.reserved = reserved;
  }

  /** The program with each such union replaced, using no name that is reserved. */
  static Expr guess(Expr program, Predicate<String> reserved) {
    List<Expr> operands = NullCases.operands(program).toList();
    Expr joined =
        operands.size() > 1 && operands.stream().allMatch(Expr.Comprehension.class::isInstance)
            ? new Lookups(reserved.or(name -> mentions(program, name)))
                .joined(operands.stream().map(Expr.Comprehension.class::cast).toList())
            : null;
    return Subexpressions.map(joined == null ? program : joined, part -> guess(part, reserved));
  }

  private static boolean mentions(Expr expr, String name) {
    return Subexpressions.any(expr, part -> part instanceof Expr.Name e && e.name().equals(name));
  }

  private @Nullable Expr joined(List<Expr.Comprehension> cases) {
    Set<Expr> searched = new HashSet<>();
    cases.forEach(one -> one.qualifiers().forEach(step -> searched.add(lacked(step))));
    List<Expr.Comprehension> changed = new ArrayList<>(cases);
    for (Expr.Comprehension one : cases) {
      for (Expr.Qualifier step : one.qualifiers()) {
        if (step instanceof Expr.Generator each && searched.contains(each.source())) {
          note(one, each);
        }
      }
    }
    lookups.forEach((table, lookup) -> changed.replaceAll(one -> through(one, table, lookup)));
    Expr union = changed.get(0);
    for (Expr other : changed.subList(1, changed.size())) {
      union = new Expr.SetOperation(Expr.SetOperator.UNION, union, other);
    }
    if (lookups.isEmpty()
        || !(NullCases.merged((Expr.SetOperation) union) instanceof Expr.Comprehension merged)) {
      return null;
    }
    Expr head = merged.head();
    List<Lookup> all = List.copyOf(lookups.values());
    for (int i = all.size() - 1; i >= 0; i--) {
      Lookup lookup = all.get(i);
      Expr.Name found = new Expr.Name(unused("found"), lookup.values().type());
      Expr body = new Expr.Let(lookup.name().name(), Erasure.optional(found), head);
      head = new Expr.Let(found.name(), lookup.values(), body);
    }
    return new Expr.Comprehension(head, merged.qualifiers());
  }

  /** The table in which a step may be asking for no match, or else {@code false}. */
  private static Expr lacked(Expr.Qualifier step) {
    return step instanceof Expr.Filter filter
            && filter.condition() instanceof Expr.Quantified all
            && all.quantifier() == Expr.Quantifier.FORALL
        ? all.range()
        : Expr.Truth.FALSE;
  }

  private static boolean tests(Expr.Qualifier step, Expr.Generator row) {
    return step instanceof Expr.Filter filter
        && Subexpressions.freeNames(filter.condition()).contains(row.name());
  }

  /** Makes a lookup of a generator, if the head reads just one field of its rows. */
  private void note(Expr.Comprehension one, Expr.Generator row) {
    Set<Expr.Field> read = new HashSet<>();
    replaced(
        one.head(),
        row,
        field -> {
          read.add((Expr.Field) field);
          return field;
        });
    if (read.size() == 1 && !lookups.containsKey(row.source())) {
      Expr.Field field = read.iterator().next();
      List<Expr.Qualifier> steps = new ArrayList<>(List.of(row));
      one.qualifiers().stream().filter(step -> tests(step, row)).forEach(steps::add);
      Expr.Name name = new Expr.Name(unused(field.label()), new Type.OptionalType(field.type()));
      lookups.put(row.source(), new Lookup(name, new Expr.Comprehension(field, steps)));
    }
  }

  /** A case that ranges over a lookup or tests it for null, where it joined or lacked a row. */
  private static Expr.Comprehension through(Expr.Comprehension one, Expr table, Lookup lookup) {
    Expr.Name optional = lookup.name();
    Expr head = one.head();
    List<Expr.Qualifier> steps = new ArrayList<>(one.qualifiers());
    for (Expr.Qualifier step : one.qualifiers()) {
      if (step instanceof Expr.Generator row && row.source().equals(table)) {
        Expr.Name value = new Expr.Name("`" + optional.name(), optional.type().element());
        head = replaced(head, row, field -> value);
        steps.removeIf(other -> other.equals(row) || tests(other, row));
        steps.add(new Expr.Generator(value.name(), new Expr.Members(optional)));
      } else if (lacked(step).equals(table)) {
        steps.remove(step);
        steps.add(
            new Expr.Filter(
                new Expr.Comparison(
                    Expr.Relation.EQUAL, optional, new Expr.Null(optional.type()))));
      }
    }
    return new Expr.Comprehension(head, steps);
  }

  private static Expr replaced(Expr expr, Expr.Generator row, UnaryOperator<Expr> change) {
    return expr instanceof Expr.Field field
            && field.record() instanceof Expr.Name name
            && name.name().equals(row.name())
        ? change.apply(field)
        : Subexpressions.map(expr, part -> replaced(part, row, change));
  }

  private String unused(String stem) {
    Set<String> given = new HashSet<>();
    lookups.values().forEach(lookup -> given.add(lookup.name().name()));
    String name = stem;
    for (int n = 2; reserved.test(name) || given.contains(name) || name.equals("null"); n++) {
      name = stem + n;
    }
    return name;
  }
}
