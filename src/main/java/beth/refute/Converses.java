package beth.refute;

import beth.nrc.Expr;
import beth.nrc.Expr.Generator;
import beth.nrc.Expr.Quantifier;
import beth.nrc.Expr.Relation;
import beth.nrc.Subexpressions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The converses of an assumption: a definition is often stated in one direction alone. */
final class Converses {
  private Converses() {}

  /** Of a formula in whose scope the given names are taken. */
  static List<Expr> of(Expr formula, Set<String> taken) {
    List<Expr> found = new ArrayList<>();
    collect(formula, List.of(), List.of(), taken, found);
    return found;
  }

  /**
   * For each set that is said to lie within another: that it has every member of the other which
   * meets all that the formulas ask of its own members.
   */
  static List<Expr> joint(List<Expr> formulas) {
    Map<Expr, List<Expr>> supersets = new LinkedHashMap<>();
    Map<Expr, List<Expr.Quantified>> demands = new LinkedHashMap<>();
    for (Expr formula : formulas.stream().flatMap(f -> conjuncts(f).stream()).toList()) {
      if (formula instanceof Expr.Comparison test && test.relation() == Relation.SUBSET) {
        supersets.computeIfAbsent(test.left(), set -> new ArrayList<>()).add(test.right());
      } else if (formula instanceof Expr.Quantified all && all.quantifier() == Quantifier.FORALL) {
        for (Expr part : conjuncts(all.body())) {
          Optional<Expr> source = source(member(all), part);
          if (source.isPresent()) {
            supersets.computeIfAbsent(all.range(), set -> new ArrayList<>()).add(source.get());
          } else if (Collections.disjoint(
              Subexpressions.freeNames(part), Subexpressions.freeNames(all.range()))) {
            demands
                .computeIfAbsent(all.range(), set -> new ArrayList<>())
                .add(new Expr.Quantified(Quantifier.FORALL, all.name(), all.range(), part));
          }
        }
      }
    }
    List<Expr> found = new ArrayList<>();
    supersets.forEach(
        (set, bounds) ->
            filled(set, bounds, demands.getOrDefault(set, List.of())).ifPresent(found::add));
    return found;
  }

  /**
   * The set that a formula says a member is from, as {@code x in S} or {@code exists r in R: r.f =
   * x}.
   */
  private static Optional<Expr> source(Expr.Name member, Expr formula) {
    Expr set;
    if (formula instanceof Expr.Comparison test
        && test.relation() == Relation.IN
        && test.left().equals(member)) {
      set = test.right();
    } else if (formula instanceof Expr.Quantified some
        && some.quantifier() == Quantifier.EXISTS
        && !some.name().equals(member.name())
        && some.body() instanceof Expr.Comparison test
        && test.relation() == Relation.EQUAL
        && (test.left().equals(member) || test.right().equals(member))) {
      Expr head = test.left().equals(member) ? test.right() : test.left();
      set = new Expr.Comprehension(head, List.of(new Generator(some.name(), some.range())));
    } else {
      return Optional.empty();
    }
    return Optional.of(set)
        .filter(found -> !Subexpressions.freeNames(found).contains(member.name()));
  }

  /** None if there is just one thing to turn round, or if a name would be captured. */
  private static Optional<Expr> filled(
      Expr set, List<Expr> supersets, List<Expr.Quantified> demands) {
    Expr within =
        supersets.stream()
            .reduce((a, b) -> new Expr.SetOperation(Expr.SetOperator.INTERSECT, a, b))
            .orElseThrow();
    if (demands.isEmpty()) {
      return supersets.size() == 1
          ? Optional.empty()
          : Optional.of(new Expr.Comparison(Relation.SUBSET, within, set));
    }
    Expr.Name member = member(demands.get(0));
    List<Expr> premises = new ArrayList<>();
    for (Expr.Quantified demand : demands) {
      Expr premise = Subexpressions.renamed(demand.body(), Map.of(demand.name(), member.name()));
      Expr again = new Expr.Quantified(Quantifier.FORALL, member.name(), set, premise);
      if (!Subexpressions.anonymous(again).equals(Subexpressions.anonymous(demand))) {
        return Optional.empty();
      }
      premises.add(premise);
    }
    Expr back =
        new Expr.Implies(Expr.And.of(premises), new Expr.Comparison(Relation.IN, member, set));
    return Subexpressions.freeNames(set).contains(member.name())
        ? Optional.empty()
        : Optional.of(new Expr.Quantified(Quantifier.FORALL, member.name(), within, back));
  }

  private static Expr.Name member(Expr.Quantified formula) {
    return new Expr.Name(formula.name(), formula.range().type().element());
  }

  private static List<Expr> conjuncts(Expr formula) {
    return formula instanceof Expr.And all ? all.operands() : List.of(formula);
  }

  /** Field by field where a record is written out, so that a fixed field is asked of it alone. */
  private static Expr equal(Expr written, Expr member) {
    if (written instanceof Expr.RecordOf record
        && !record.fields().isEmpty()
        && record.fields().entrySet().stream()
            .allMatch(
                field -> field.getValue().type().equals(record.type().field(field.getKey())))) {
      return Expr.And.of(
          record.fields().entrySet().stream()
              .map(field -> equal(field.getValue(), new Expr.Field(member, field.getKey())))
              .toList());
    }
    return Subexpressions.freeNames(written).isEmpty()
        ? new Expr.Comparison(Relation.EQUAL, member, written)
        : new Expr.Comparison(Relation.EQUAL, written, member);
  }

  /** For {@code forall rows: premises implies formula}. */
  private static void collect(
      Expr formula, List<Generator> rows, List<Expr> premises, Set<String> taken, List<Expr> out) {
    Set<String> bound = rows.stream().map(Generator::name).collect(Collectors.toSet());
    if (formula instanceof Expr.Quantified all && all.quantifier() == Quantifier.FORALL) {
      // A premise cannot move under a binder that would capture one of its names.
      if (!bound.contains(all.name()) && !taken.contains(all.name())) {
        Generator row = new Generator(all.name(), all.range());
        collect(all.body(), with(rows, row), premises, taken, out);
      }
      return;
    } else if (formula instanceof Expr.Implies step) {
      collect(step.conclusion(), rows, with(premises, step.premise()), taken, out);
      return;
    } else if (formula instanceof Expr.And both) {
      both.operands().forEach(part -> collect(part, rows, premises, taken, out));
    }
    if (!premises.isEmpty()) {
      Expr back = new Expr.Implies(formula, Expr.And.of(premises));
      out.add(Candidates.quantify(Quantifier.FORALL, rows, back));
    }
    if (formula instanceof Expr.Comparison test && test.relation() == Relation.SUBSET) {
      Expr back = new Expr.Comparison(Relation.SUBSET, test.right(), test.left());
      Expr guarded = premises.isEmpty() ? back : new Expr.Implies(Expr.And.of(premises), back);
      out.add(Candidates.quantify(Quantifier.FORALL, rows, guarded));
    } else if (formula instanceof Expr.Comparison test && test.relation() == Relation.IN) {
      String name = "x";
      while (taken.contains(name) || bound.contains(name)) {
        name += "'";
      }
      Expr member = new Expr.Name(name, test.right().type().element());
      onto(new Generator(name, test.right()), rows, premises, equal(test.left(), member), out);
    } else if (formula instanceof Expr.Comparison test
        && (test.relation() == Relation.AT_MOST || test.relation() == Relation.AT_LEAST)
        && !rows.isEmpty()
        && Stream.of(test.left(), test.right())
            .anyMatch(side -> !reads(side, rows) && !Subexpressions.freeNames(side).isEmpty())) {
      // A bound is often meant to be reached.
      Expr reached = new Expr.Comparison(Relation.EQUAL, test.left(), test.right());
      out.add(Candidates.quantify(Quantifier.EXISTS, rows, Expr.And.of(with(premises, reached))));
    } else if (formula instanceof Expr.Quantified some
        && !bound.contains(some.name())
        && !taken.contains(some.name())) {
      onto(new Generator(some.name(), some.range()), rows, premises, some.body(), out);
    }
  }

  /**
   * That every member of a set is there for some rows, if it meets what the link asks of it alone.
   * The rows that the set reads stay outside.
   */
  private static void onto(
      Generator member, List<Generator> rows, List<Expr> premises, Expr link, List<Expr> out) {
    Set<String> read = Subexpressions.freeNames(member.source());
    int outer = rows.size();
    while (outer > 0 && !read.contains(rows.get(outer - 1).name())) {
      outer--;
    }
    List<Generator> inner = rows.subList(outer, rows.size());
    List<Expr> why = new ArrayList<>(premises);
    List<Expr> alone = new ArrayList<>();
    for (Expr part : conjuncts(link)) {
      (inner.isEmpty() || reads(part, inner) ? why : alone).add(part);
    }
    Expr some = Candidates.quantify(Quantifier.EXISTS, inner, Expr.And.of(why));
    Expr reason = alone.isEmpty() ? some : new Expr.Implies(Expr.And.of(alone), some);
    out.add(Candidates.quantify(Quantifier.FORALL, with(rows.subList(0, outer), member), reason));
  }

  private static boolean reads(Expr expr, List<Generator> rows) {
    return rows.stream().map(Generator::name).anyMatch(Subexpressions.freeNames(expr)::contains);
  }

  private static <T> List<T> with(List<T> items, T last) {
    return Stream.concat(items.stream(), Stream.of(last)).toList();
  }
}
