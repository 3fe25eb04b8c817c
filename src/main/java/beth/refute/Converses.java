package beth.refute;

import beth.nrc.Expr;
import beth.nrc.Expr.Generator;
import beth.nrc.Expr.Quantifier;
import beth.nrc.Expr.Relation;
import beth.nrc.Subexpressions;
import java.util.ArrayList;
import java.util.List;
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
      Expr same = new Expr.Comparison(Relation.EQUAL, test.left(), member);
      onto(new Generator(name, test.right()), rows, premises, same, out);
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
    for (Expr part : link instanceof Expr.And all ? all.operands() : List.of(link)) {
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
