package beth.kernel;

import beth.logic.Formula;
import beth.logic.Formula.Junction;
import beth.logic.Formula.Membership;
import beth.logic.Formula.Order;
import beth.logic.Formula.Quantified;
import beth.logic.FormulaText;
import beth.logic.Term;
import beth.logic.Terms;
import java.math.BigDecimal;
import java.util.List;

/** What a step acts on. Each reader rejects the step if it does not find what it asks for. */
record Operands(Derivation step, List<Hypothesis> hypotheses, Equalities equalities) {
  int size() {
    return hypotheses.size();
  }

  void arity(int arguments, int numbers) {
    if (size() != arguments) {
      throw reject("takes " + arguments + " argument(s), but has " + size());
    } else if (step.numbers().size() != numbers) {
      throw reject("takes " + numbers + " number(s), but has " + step.numbers().size());
    }
  }

  Formula formula(int index) {
    return hypotheses.get(index).formula();
  }

  BigDecimal number(int index) {
    return step.numbers().get(index);
  }

  Membership membership(int index, boolean positive) {
    if (formula(index) instanceof Membership f && f.positive() == positive) {
      return f;
    }
    throw expected(index, positive ? "a membership" : "a non-membership");
  }

  Order order(int index) {
    if (formula(index) instanceof Order f) {
      return f;
    }
    throw expected(index, "an inequality");
  }

  /** The term that a hypothesis and its number point to. No binder is in the way: it is closed. */
  Term term(int index) {
    if (formula(index) instanceof Junction || formula(index) instanceof Quantified) {
      throw expected(index, "a comparison or a membership");
    }
    return chosen(index, Terms.of(formula(index)), "term");
  }

  /** The candidate at the position, counted from 1, that is the size of one of the numbers. */
  <T> T chosen(int index, List<T> candidates, String kind) {
    BigDecimal position = number(index).abs();
    for (int i = 0; i < candidates.size(); i++) {
      if (position.compareTo(BigDecimal.valueOf(i + 1L)) == 0) {
        return candidates.get(i);
      }
    }
    throw reject(hypotheses.get(index).name() + " has no " + kind + " " + position.toPlainString());
  }

  void same(Term a, Term b) {
    if (!equalities.same(a, b)) {
      throw reject(a + " and " + b + " are not the same term");
    }
  }

  Rejection expected(int index, String kind) {
    String found = FormulaText.of(formula(index));
    return reject(hypotheses.get(index).name() + " is not " + kind + ": " + found);
  }

  Rejection reject(String cause) {
    return new Rejection(step, cause);
  }
}
