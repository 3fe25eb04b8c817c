package beth.logic;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A sum of multiples of unknowns, plus a constant. The unknowns keep the order of their first use,
 * and none has the coefficient zero.
 */
public record Linear<A>(Map<A, BigDecimal> coefficients, BigDecimal constant) {
  public Linear {
    Map<A, BigDecimal> kept = new LinkedHashMap<>(coefficients);
    kept.values().removeIf(coefficient -> coefficient.signum() == 0);
    kept.replaceAll((unknown, coefficient) -> coefficient.stripTrailingZeros());
    coefficients = Collections.unmodifiableMap(kept);
    constant = constant.stripTrailingZeros();
  }

  public static <A> Linear<A> constant(BigDecimal number) {
    return new Linear<>(Map.of(), number);
  }

  public static <A> Linear<A> zero() {
    return constant(BigDecimal.ZERO);
  }

  public static <A> Linear<A> unknown(A unknown) {
    return new Linear<>(Map.of(unknown, BigDecimal.ONE), BigDecimal.ZERO);
  }

  /** A numeric term with its sums multiplied out. Calls and products are unknowns. */
  public static Linear<Term> of(Term term) {
    BigDecimal literal = term.decimal();
    if (literal != null) {
      return constant(literal);
    } else if (term instanceof Term.Compound c && c.operation() instanceof Operation.Sum sum) {
      Linear<Term> total = constant(sum.constant());
      for (int i = 0; i < c.arguments().size(); i++) {
        total = total.plus(sum.coefficients().get(i), of(c.arguments().get(i)));
      }
      return total;
    }
    return unknown(term);
  }

  public boolean isConstant() {
    return coefficients.isEmpty();
  }

  /** This plus a multiple of another. */
  public Linear<A> plus(BigDecimal factor, Linear<A> other) {
    Map<A, BigDecimal> sum = new LinkedHashMap<>(coefficients);
    other.coefficients.forEach((a, c) -> sum.merge(a, c.multiply(factor), BigDecimal::add));
    return new Linear<>(sum, constant.add(other.constant.multiply(factor)));
  }

  /** The greatest number of which every coefficient is a whole multiple; zero if there is none. */
  public BigDecimal step() {
    BigDecimal step = BigDecimal.ZERO;
    for (BigDecimal coefficient : coefficients.values()) {
      int scale = Math.max(step.scale(), coefficient.scale());
      BigInteger divisor =
          step.setScale(scale).unscaledValue().gcd(coefficient.setScale(scale).unscaledValue());
      step = new BigDecimal(divisor, scale);
    }
    return step;
  }

  /**
   * The first of two sides whose difference this is, and which have no negative coefficient. The
   * constant goes to a side that has nothing else, or else to where it is positive.
   */
  public Linear<A> positiveSide() {
    Map<A, BigDecimal> positive = new LinkedHashMap<>(coefficients);
    positive.values().removeIf(coefficient -> coefficient.signum() < 0);
    boolean here =
        positive.isEmpty() || (positive.size() < coefficients.size() && constant.signum() > 0);
    return new Linear<>(positive, here ? constant : BigDecimal.ZERO);
  }

  public Linear<A> minus(Linear<A> other) {
    return plus(BigDecimal.ONE.negate(), other);
  }

  public Linear<A> times(BigDecimal factor) {
    return Linear.<A>zero().plus(factor, this);
  }
}
