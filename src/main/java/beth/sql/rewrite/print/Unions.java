package beth.sql.rewrite.print;

import beth.sql.rewrite.print.Operand.Alias;
import beth.sql.rewrite.print.Operand.Column;
import beth.sql.rewrite.print.Select.LeftJoin;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;

/** Writes the union of two SELECTs as one, where SQL has a way: OR, LEFT JOIN or CASE. */
final class Unions {
  private static final int MOST_SELECTS = 64;

  private Unions() {}

  static List<Select> merge(List<Select> selects) {
    List<Select> rest = new ArrayList<>(selects);
    if (rest.size() <= MOST_SELECTS) {
      exhaust(rest, Unions::either);
      exhaust(rest, Unions::cases);
      exhaust(rest, Unions::leftJoin);
    }
    return rest;
  }

  private static void exhaust(
      List<Select> selects, BiFunction<Select, Select, Optional<Select>> rule) {
    for (int i = 0; i < selects.size(); i++) {
      for (int j = 0; j < selects.size(); j++) {
        Optional<Select> both =
            i == j ? Optional.empty() : rule.apply(selects.get(i), selects.get(j));
        if (both.isPresent()) {
          selects.set(Math.min(i, j), both.get());
          selects.remove(Math.max(i, j));
          exhaust(selects, rule);
          return;
        }
      }
    }
  }

  private static boolean sameViews(Select a, Select b) {
    return Set.copyOf(a.from()).equals(Set.copyOf(b.from()));
  }

  private static Clause shared(Select a, Select b) {
    return Clause.junction(
        true, a.where().parts(true).stream().filter(b.where().parts(true)::contains).toList());
  }

  private static Clause without(Clause whole, Clause part) {
    return Clause.junction(
        true, whole.parts(true).stream().filter(c -> !part.parts(true).contains(c)).toList());
  }

  /**
   * The same values from the same view. An OR of join conditions would hide them from a planner.
   */
  private static Optional<Select> either(Select a, Select b) {
    if (!sameViews(a, b) || !a.head().equals(b.head())) {
      return Optional.empty();
    }
    Clause shared = shared(a, b);
    Clause choice = Clause.or(without(a.where(), shared), without(b.where(), shared));
    return a.from().size() > 1 && shared.equals(Clause.TRUE)
        ? Optional.empty()
        : Optional.of(a.withWhere(Nullness.DECLARED.simplify(Clause.and(shared, choice))));
  }

  /** Different values from the same views, under conditions that are each other's negation. */
  private static Optional<Select> cases(Select a, Select b) {
    Clause shared = shared(a, b);
    Clause condition = without(a.where(), shared);
    Nullness known = Nullness.DECLARED.given(shared);
    if (!sameViews(a, b)
        || !known.simplify(condition.negated()).equals(without(b.where(), shared))) {
      return Optional.empty();
    }
    List<Operand> head = new ArrayList<>();
    for (int i = 0; i < a.head().size(); i++) {
      Operand yes = a.head().get(i);
      Operand no = b.head().get(i);
      if (new Equalities(a.where()).of(yes).contains(no)) {
        head.add(no);
      } else {
        boolean same = new Equalities(b.where()).of(no).contains(yes);
        head.add(same ? yes : new Operand.Case(condition, yes, no));
      }
    }
    return Optional.of(a.withHead(head).withWhere(shared));
  }

  /** The rows that have a match in one more view, and the rows that have none. */
  private static Optional<Select> leftJoin(Select matched, Select padded) {
    for (Clause part : padded.where().parts(true)) {
      if (part instanceof Clause.Exists none && !none.positive() && none.from().size() == 1) {
        LeftJoin join = new LeftJoin(none.from().get(0), none.where());
        Optional<Select> both =
            leftJoin(matched, padded.withWhere(without(padded.where(), part)), join);
        if (both.isPresent()) {
          return both;
        }
      }
    }
    return Optional.empty();
  }

  private static Optional<Select> leftJoin(Select matched, Select base, LeftJoin join) {
    Set<Alias> views = new HashSet<>(base.from());
    Clause expected = Clause.and(base.where(), join.on());
    if (base.from().isEmpty()
        || !views.add(join.table())
        || !views.equals(Set.copyOf(matched.from()))
        || !matched.outer().containsAll(base.outer())
        || base.outer().stream().anyMatch(j -> j.on().mentions(join.table()))
        || base.where().mentions(join.table())
        || !implies(expected, matched.where())
        || !implies(matched.where(), expected)) {
      return Optional.empty();
    }
    List<LeftJoin> joins = new ArrayList<>(base.outer());
    joins.add(join);
    Set<Alias> padding = new LinkedHashSet<>(List.of(join.table()));
    for (LeftJoin later : matched.outer()) {
      // A further join may stay only if it finds nothing for a row of padding.
      if (!base.outer().contains(later)) {
        if (Nullness.required(later.on()).stream().noneMatch(c -> padding.contains(c.table()))
            || expected.mentions(later.table())) {
          return Optional.empty();
        }
        padding.add(later.table());
        joins.add(later);
      }
    }
    List<Operand> head = new ArrayList<>();
    for (int i = 0; i < base.head().size(); i++) {
      List<Operand> choices = new Equalities(matched.where()).of(matched.head().get(i));
      Optional<Operand> value = either(choices, base.head().get(i), join.table(), padding);
      if (value.isEmpty()) {
        return Optional.empty();
      }
      head.add(value.get());
    }
    return Optional.of(new Select(head, base.from(), joins, base.where()));
  }

  /** A value that is one of the choices for a match, and the given one for padding. */
  private static Optional<Operand> either(
      List<Operand> choices, Operand padded, Alias joined, Set<Alias> padding) {
    for (Operand choice : choices) {
      if (choice instanceof Column column && padding.contains(column.table())) {
        if (padded instanceof Operand.Null) {
          return Optional.of(choice);
        } else if (column.table().equals(joined)
            && !column.nullable()
            && !(padded instanceof Operand.Case)) {
          return Optional.of(
              choices.contains(padded)
                  ? padded
                  : new Operand.Case(new Clause.NullTest(column, true), padded, column));
        }
      } else if (choice.equals(padded) && !(choice instanceof Operand.Case)) {
        return Optional.of(choice);
      }
    }
    return Optional.empty();
  }

  private static boolean implies(Clause premise, Clause conclusion) {
    Set<Column> present = Nullness.required(premise);
    return conclusion.parts(true).stream()
        .allMatch(
            part ->
                premise.parts(true).contains(part)
                    || (part instanceof Clause.NullTest test
                        && !test.isNull()
                        && present.contains(test.column())));
  }
}
