package beth.kernel;

import beth.logic.Compounds;
import beth.logic.Formula;
import beth.logic.Formula.Equality;
import beth.logic.Formula.Order;
import beth.logic.Linear;
import beth.logic.Term;
import beth.nrc.Type.AtomType;
import beth.nrc.Value;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Predicate;

/** The rules for linear arithmetic over integers and decimals. */
final class LinearArithmetic {
  private LinearArithmetic() {}

  //  Γ, s < t ⊢ Δ      Γ, s = t ⊢ Δ      Γ, t < s ⊢ Δ
  //  ------------------------------------------------  s and t are numbers
  //                       Γ ⊢ Δ
  //
  // With one argument, t is the literal that follows the position of s.
  static List<Case> split(Operands on) {
    on.arity(on.size() == 1 ? 1 : 2, 2);
    Term s = on.term(0);
    Term t = on.size() == 1 ? new Term.Constant(Value.number(on.number(1))) : on.term(1);
    if (!s.type().isNumeric() || !t.type().isNumeric()) {
      throw on.reject(s + " and " + t + " are not both numbers");
    }
    return trichotomy(s, t);
  }

  static List<Case> trichotomy(Term s, Term t) {
    return List.of(
        Case.of(new Order(true, s, t)),
        Case.of(new Equality(true, s, t)),
        Case.of(new Order(true, t, s)));
  }

  //  ----------------------------  c₁(a₁ - b₁) + … + cₙ(aₙ - bₙ) ≺ 0 is absurd
  //  Γ, a₁ ≺ b₁, …, aₙ ≺ bₙ ⊢ Δ
  //
  // Each ≺ is <, ≤ or =. Each cᵢ is positive, except that a negative one reads an equation from
  // right to left. A hypothesis over integers is rounded first. Substitutions play no part.
  // If every ≺ is =, the sum is an equation, and it is enough that no integers satisfy it.
  static List<Case> farkas(Operands on) {
    on.arity(on.size(), on.size());
    Predicate<Term> whole = term -> term.type() == AtomType.INT;
    Inequality<Term> sum = Inequality.trivial();
    Inequality<Term> exact = Inequality.trivial();
    for (int i = 0; i < on.size(); i++) {
      Inequality<Term> summand = summand(on, i);
      sum = sum.plus(on.number(i).abs(), summand.rounded(whole));
      exact = exact.plus(on.number(i).abs(), summand);
    }
    boolean equation = on.hypotheses().stream().allMatch(h -> h.formula() instanceof Equality);
    boolean indivisible = equation && !exact.rounded(whole).equals(exact);
    if (!sum.isAbsurd() && !indivisible) {

      String relation = sum.strict() ? " < 0" : " ≤ 0";
      throw on.reject("the sum, " + Compounds.term(sum.form()) + relation + ", can hold");
    }
    return List.of();
  }

  private static Inequality<Term> summand(Operands on, int index) {
    Formula formula = on.formula(index);
    int sign = on.number(index).signum();
    if (sign == 0 || (sign < 0 && formula instanceof Order)) {
      throw on.reject(
          "the coefficient of " + on.step().arguments().get(index) + " is not positive");
    } else if (formula instanceof Order f) {
      return new Inequality<>(Linear.of(f.low()).minus(Linear.of(f.high())), f.strict());
    } else if (formula instanceof Equality f && f.positive() && f.left().type().isNumeric()) {
      Linear<Term> difference = Linear.of(f.left()).minus(Linear.of(f.right()));
      return new Inequality<>(difference.times(BigDecimal.valueOf(sign)), false);
    }
    throw on.expected(index, "an inequality or an equation of numbers");
  }
}
