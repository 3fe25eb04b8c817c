package beth.simplify;

import beth.logic.Compounds;
import beth.logic.Formula;
import beth.logic.Formula.Equality;
import beth.logic.Formula.Membership;
import beth.logic.Formula.Quantified;
import beth.logic.Formulas;
import beth.logic.Linear;
import beth.logic.Query.Block;
import beth.logic.Query.Generator;
import beth.logic.Row;
import beth.logic.Term;
import beth.nrc.Expr;
import beth.nrc.Expr.Comparison;
import beth.nrc.Expr.Relation;
import beth.nrc.Subexpressions;
import beth.nrc.Type;
import beth.nrc.Value;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Writes formulas as people do: with {@code implies}, {@code subset} and whole records. */
final class FormulaPhrasing {
  /** How far apart the two halves of an {@code iff} may be. */
  private static final int NEIGHBOURS = 4;

  private final Names names;

  private final Set<Value> literals;

  /** Bounds are written with the problem's own {@code literals} where possible. */
  FormulaPhrasing(Names names, Set<Value> literals) {
    this.names = names;
    this.literals = literals;
  }

  Expr of(Formula formula) {
    if (formula instanceof Equality f) {
      boolean swap = names.depth(f.left()) < names.depth(f.right());
      return new Comparison(
          f.positive() ? Relation.EQUAL : Relation.NOT_EQUAL,
          names.of(swap ? f.right() : f.left()),
          names.of(swap ? f.left() : f.right()));
    } else if (formula instanceof Formula.Order f) {
      return order(familiar(balanced(f)));
    } else if (formula instanceof Membership f) {
      return membership(f);
    } else if (formula instanceof Formula.Junction f) {
      List<Expr> parts = parts(f.conjunctive(), f.parts());
      return f.conjunctive() ? Expr.And.of(parts) : Expr.Or.of(parts);
    }
    return quantified((Quantified) formula);
  }

  private Expr order(Formula.Order f) {
    Expr low = names.of(f.low());
    Expr high = names.of(f.high());
    return names.depth(f.low()) < names.depth(f.high())
        ? new Comparison(f.strict() ? Relation.GREATER : Relation.AT_LEAST, high, low)
        : new Comparison(f.strict() ? Relation.LESS : Relation.AT_MOST, low, high);
  }

  /** {@code -x < 0} as {@code 0 < x}, and for integers {@code a + 1 ≤ b} as {@code a < b}. */
  private Formula.Order balanced(Formula.Order f) {
    if (!(f.low() instanceof Term.Compound || f.high() instanceof Term.Compound)) {
      return f;
    }
    Linear<Term> form = Linear.of(f.low()).minus(Linear.of(f.high()));
    Formula.Order best = shorter(f, form, f.strict());
    BigDecimal shift = BigDecimal.valueOf(f.strict() ? 1 : -1);
    return Compounds.term(form).type() == Type.AtomType.INT
        ? shorter(best, form.plus(shift, Linear.constant(BigDecimal.ONE)), !f.strict())
        : best;
  }

  private Formula.Order shorter(Formula.Order known, Linear<Term> form, boolean strict) {
    Linear<Term> low = form.positiveSide();
    Formula.Order other =
        new Formula.Order(strict, Compounds.term(low), Compounds.term(low.minus(form)));
    return Subexpressions.size(order(other)) < Subexpressions.size(order(known)) ? other : known;
  }

  /** {@code x ≥ 501} as {@code x > 500}, if the problem speaks of 500 and not of 501. */
  private Formula.Order familiar(Formula.Order f) {
    boolean lower = f.low().number() != null;
    BigInteger bound = lower ? f.low().number() : f.high().number();
    if (bound == null
        || (lower ? f.high() : f.low()).type() != Type.AtomType.INT
        || literals.contains(new Value.Int(bound))) {
      return f;
    }
    Term.Constant next =
        Term.Constant.of(bound.add(BigInteger.valueOf(lower == f.strict() ? 1 : -1)));
    return literals.contains(next.value())
        ? new Formula.Order(!f.strict(), lower ? next : f.low(), lower ? f.high() : next)
        : f;
  }

  private Expr membership(Membership f) {
    Expr set = names.of(f.set());
    if (set.type().isBool()) {
      return f.positive() ? set : new Expr.Not(set);
    }
    Expr element = names.of(set.type().element(), f.element());
    return new Comparison(f.positive() ? Relation.IN : Relation.NOT_IN, element, set);
  }

  /** The parts of a junction. Comparisons of two rows at every leaf become one. */
  List<Expr> parts(boolean conjunctive, List<Formula> given) {
    List<Formula> parts = new ArrayList<>(given);
    List<Expr> equivalences = takeEquivalences(conjunctive, parts);
    Map<Set<Row>, Set<Integer>> compared = new HashMap<>();
    for (Formula part : parts) {
      Set<Row> rows = rowsCompared(part, conjunctive);
      if (!rows.isEmpty()) {
        int leaf = ((Term.Variable) ((Equality) part).left()).index();
        compared.computeIfAbsent(rows, unused -> new HashSet<>()).add(leaf);
      }
    }
    Set<Set<Row>> written = new HashSet<>();
    List<Expr> exprs = new ArrayList<>();
    for (Formula part : parts) {
      Set<Row> rows = rowsCompared(part, conjunctive);
      if (rows.isEmpty()
          || compared.getOrDefault(rows, Set.of()).size()
              < rows.iterator().next().leaves().size()) {
        exprs.add(of(part));
      } else if (written.add(rows)) {
        Row left = ((Term.Variable) ((Equality) part).left()).row();
        Row right = ((Term.Variable) ((Equality) part).right()).row();
        exprs.add(
            new Comparison(
                conjunctive ? Relation.EQUAL : Relation.NOT_EQUAL,
                names.of(left.type(), left.leaves()),
                names.of(right.type(), right.leaves())));
      }
    }
    exprs.addAll(equivalences);
    return exprs;
  }

  /** Removes the pairs of parts that are an {@code iff} or its denial, and returns those. */
  private List<Expr> takeEquivalences(boolean conjunctive, List<Formula> parts) {
    List<Formula> open =
        new ArrayList<>(parts.stream().filter(p -> p.parts(!conjunctive).size() == 2).toList());
    List<Expr> found = new ArrayList<>();
    while (open.size() > 1) {
      Formula first = open.remove(0);
      for (int i = 0; i < Math.min(open.size(), NEIGHBOURS); i++) {
        Equivalence both = Equivalence.of(conjunctive, first, open.get(i)).orElse(null);
        if (both != null) {
          parts.remove(first);
          parts.remove(open.remove(i));
          Expr iff = new Expr.Iff(of(both.left()), of(both.right()));
          found.add(both.holds() ? iff : new Expr.Not(iff));
          break;
        }
      }
    }
    return found;
  }

  /** The two rows of one record type that a formula compares at the same leaf, or none. */
  private static Set<Row> rowsCompared(Formula formula, boolean positive) {
    return formula instanceof Equality e
            && e.positive() == positive
            && e.left() instanceof Term.Variable a
            && e.right() instanceof Term.Variable b
            && a.row() != b.row()
            && a.index() == b.index()
            && a.row().leaves().size() > 1
            && a.row().type().equals(b.row().type())
        ? Set.of(a.row(), b.row())
        : Set.of();
  }

  private Expr quantified(Quantified f) {
    Expr range = names.of(f.set());
    if (f.existential() ? f.body().isTrue() : f.body().isFalse()) {
      Relation relation = f.existential() ? Relation.NOT_EQUAL : Relation.EQUAL;
      return new Comparison(relation, range, Expr.SetOf.empty(range.type()));
    } else if (Rewrites.isInclusion(f)) {
      Expr included =
          new Comparison(Relation.SUBSET, range, names.of(((Membership) f.body()).set()));
      return f.existential() ? new Expr.Not(included) : included;
    }
    Block block = prefix(f);
    int mark = names.mark();
    List<Expr.Generator> bound = new ArrayList<>();
    for (Generator generator : block.generators()) {
      Expr set = names.of(generator.set());
      bound.add(new Expr.Generator(names.bind(generator.row(), generator.set()), set));
    }
    Expr body = f.existential() ? of(block.condition()) : ruledOut(block.condition());
    names.release(mark);
    Expr.Quantifier quantifier = f.existential() ? Expr.Quantifier.EXISTS : Expr.Quantifier.FORALL;
    for (int i = bound.size() - 1; i >= 0; i--) {
      body = new Expr.Quantified(quantifier, bound.get(i).name(), bound.get(i).source(), body);
    }
    return body;
  }

  /** The leading quantifiers of a formula's witnesses, except those that have a shorter form. */
  private static Block prefix(Quantified f) {
    List<Generator> generators = new ArrayList<>(List.of(new Generator(f.row(), f.set())));
    List<Formula> conditions = new ArrayList<>();
    for (Formula part : (f.existential() ? f.body() : Formulas.not(f.body())).parts(true)) {
      if (part instanceof Quantified inner
          && inner.existential()
          && !inner.body().isTrue()
          && !Rewrites.isInclusion(inner)) {
        Block more = prefix(inner);
        generators.addAll(more.generators());
        conditions.add(more.condition());
      } else {
        conditions.add(part);
      }
    }
    return new Block(generators, Formulas.junction(true, conditions), List.of());
  }

  /** The negation of a conjunction, with its positive parts as the premises of an implication. */
  private Expr ruledOut(Formula exception) {
    List<Formula> premises = new ArrayList<>();
    List<Formula> others = new ArrayList<>();
    for (Formula part : exception.parts(true)) {
      (positive(part) ? premises : others).add(part);
    }
    if (others.isEmpty() && !premises.isEmpty()) {
      others.add(premises.remove(premises.size() - 1));
    }
    Expr conclusion = of(Formulas.not(Formulas.junction(true, others)));
    return premises.isEmpty()
        ? conclusion
        : new Expr.Implies(Expr.And.of(parts(true, premises)), conclusion);
  }

  private static boolean positive(Formula formula) {
    return (formula instanceof Equality e && e.positive())
        || (formula instanceof Membership m && m.positive())
        || (formula instanceof Quantified q && !q.existential() && Rewrites.isInclusion(q));
  }
}
