package beth.extract;

import beth.nrc.Expr;
import beth.nrc.Expr.Qualifier;
import beth.nrc.Type;
import java.util.ArrayList;
import java.util.List;

/**
 * What a subproof yields over the shared vocabulary. The right hypotheses refute the formula, and
 * the left ones entail that the formula holds or the element in focus is in the bound.
 *
 * @param bound the operands of a union
 */
record Interpolant(Expr formula, List<Expr> bound) {
  /** The result of a contradiction within one side. */
  static Interpolant closed(Side side) {
    return new Interpolant(side == Side.LEFT ? Expr.Truth.FALSE : Expr.Truth.TRUE, List.of());
  }

  static Interpolant bounded(Expr set) {
    return new Interpolant(Expr.Truth.FALSE, List.of(set));
  }

  /** Joins the cases of a split on one side. */
  static Interpolant split(Side side, List<Interpolant> cases) {
    List<Expr> formulas = new ArrayList<>();
    List<Expr> bound = new ArrayList<>();
    for (Interpolant each : cases) {
      formulas.add(each.formula);
      bound.addAll(each.bound);
    }
    return new Interpolant(side == Side.LEFT ? Expr.Or.of(formulas) : Expr.And.of(formulas), bound);
  }

  /** Discharges shared facts that one side told the other. */
  Interpolant told(Side teller, List<Expr> facts) {
    return facts.isEmpty() ? this : new Interpolant(guarded(teller, facts), wrap(filters(facts)));
  }

  /** The same for news from either side, the earliest first. */
  Interpolant told(List<Vocabulary.News> news) {
    Interpolant result = this;
    for (int i = news.size() - 1; i >= 0; i--) {
      result = result.told(news.get(i).teller(), List.of(news.get(i).fact()));
    }
    return result;
  }

  /** Discharges a member of a shared set, with facts about it, that one side told the other. */
  Interpolant told(Side teller, Expr.Generator member, List<Expr> facts) {
    List<Qualifier> qualifiers = new ArrayList<>(List.of(member));
    qualifiers.addAll(filters(facts));
    return new Interpolant(
        quantified(teller == Side.LEFT, member, guarded(teller, facts)), wrap(qualifiers));
  }

  static Expr quantified(boolean existential, Expr.Generator member, Expr body) {
    if (body instanceof Expr.Truth truth && truth.value() != existential) {
      return body;
    }
    Expr.Quantifier quantifier = existential ? Expr.Quantifier.EXISTS : Expr.Quantifier.FORALL;
    return new Expr.Quantified(quantifier, member.name(), member.source(), body);
  }

  private Expr guarded(Side teller, List<Expr> facts) {
    List<Expr> operands = new ArrayList<>();
    for (Expr fact : facts) {
      operands.add(teller == Side.LEFT ? fact : new Expr.Not(fact));
    }
    operands.add(formula);
    return teller == Side.LEFT ? Expr.And.of(operands) : Expr.Or.of(operands);
  }

  private static List<Qualifier> filters(List<Expr> facts) {
    List<Qualifier> filters = new ArrayList<>();
    for (Expr fact : facts) {
      filters.add(new Expr.Filter(fact));
    }
    return filters;
  }

  /** The union of the bound over the given qualifiers. */
  List<Expr> wrap(List<Qualifier> outer) {
    if (bound.isEmpty()) {
      return bound;
    }
    Expr set = set(bound.get(0).type());
    List<Qualifier> qualifiers = new ArrayList<>(outer);
    if (set instanceof Expr.Comprehension inner) {
      qualifiers.addAll(inner.qualifiers());
      return List.of(new Expr.Comprehension(inner.head(), qualifiers));
    } else if (set instanceof Expr.SetOf single && single.members().size() == 1) {
      return List.of(new Expr.Comprehension(single.members().get(0), qualifiers));
    }
    return List.of(new Expr.Flatten(new Expr.Comprehension(set, qualifiers)));
  }

  /** The bound as one expression. */
  Expr set(Type setType) {
    Expr union = bound.isEmpty() ? Expr.SetOf.empty(setType) : bound.get(0);
    for (int i = 1; i < bound.size(); i++) {
      union = new Expr.SetOperation(Expr.SetOperator.UNION, union, bound.get(i));
    }
    return union;
  }
}
