package beth.kernel;

import beth.logic.Linear;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.function.Predicate;

/** That a linear form is below zero, or at most zero if not strict. */
public record Inequality<A>(Linear<A> form, boolean strict) {
  /** {@code 0 ≤ 0}. */
  public static <A> Inequality<A> trivial() {
    return new Inequality<>(Linear.zero(), false);
  }

  /** The sum of this and a positive multiple of another. */
  public Inequality<A> plus(BigDecimal factor, Inequality<A> other) {
    return new Inequality<>(form.plus(factor, other.form), strict || other.strict);
  }

  /** Whether no unknown is left, and the constant does not satisfy it. */
  public boolean isAbsurd() {
    return form.isConstant() && form.constant().signum() >= (strict ? 0 : 1);
  }

  /**
   * An equivalent with the greatest constant. If all the unknowns are whole, their sum moves in
   * steps of the coefficients' greatest common divisor: {@code 2x - 5 < 0} is {@code 2x - 4 ≤ 0}.
   */
  public Inequality<A> rounded(Predicate<A> whole) {
    if (form.isConstant() || !form.coefficients().keySet().stream().allMatch(whole)) {
      return this;
    }
    BigDecimal step = form.step();

    BigDecimal steps =
        strict
            ? form.constant().divide(step, 0, RoundingMode.FLOOR).add(BigDecimal.ONE)
            : form.constant().divide(step, 0, RoundingMode.CEILING);
    return new Inequality<>(new Linear<>(form.coefficients(), steps.multiply(step)), false);
  }
}
