package beth.extract;

import beth.kernel.Hypothesis;
import beth.kernel.Inequality;
import beth.kernel.Inference;
import beth.logic.Formula;
import beth.logic.Linear;
import beth.logic.Operation;
import beth.logic.Term;
import beth.nrc.Expr;
import beth.nrc.Expr.Relation;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The summands of a {@code farkas} step, each on its side. What only the left knows cancels among
 * the left ones, so their sum is an interpolant.
 */
final class Sums {
  private final Vocabulary vocabulary;
  private final Function<Hypothesis, Side> sides;
  private final List<Summand> summands = new ArrayList<>();

  private @Nullable Side impossible;

  private record Summand(Side side, Inequality<Term> inequality, boolean equation) {
    Summand plus(Summand other) {
      return new Summand(
          side, inequality.plus(BigDecimal.ONE, other.inequality), equation && other.equation);
    }

    Linear<Term> form() {
      return inequality.form();
    }
  }

  /** A sum of shared terms, divided by a positive number. */
  record Quotient(Linear<Term> dividend, BigDecimal divisor) {
    Optional<Linear<Term>> decimal() {
      return divided(dividend, divisor);
    }
  }

  Sums(Vocabulary vocabulary, Function<Hypothesis, Side> sides) {
    this.vocabulary = vocabulary;
    this.sides = sides;
  }

  /** What the left summands entail and the right ones refute. */
  Expr interpolant(Inference step) {
    for (int i = 0; i < step.arguments().size(); i++) {
      add(step.arguments().get(i), step.numbers().get(i));
    }
    if (impossible != null) {
      return Interpolant.closed(impossible).formula();
    } else if (absurd(total(Side.LEFT), Side.LEFT)) {
      return Expr.Truth.FALSE;
    } else if (!absurd(total(Side.RIGHT).plus(total(Side.LEFT)), Side.RIGHT)) {
      throw remainders();
    }
    List<Expr> parts = new ArrayList<>();
    for (Summand part : leftParts()) {
      parts.add(comparison(part));
    }
    return Expr.And.of(parts);
  }

  /**
   * Solves for a term. The step refutes {@code assumed}, which puts one of two terms below the
   * other, and of which the left knows only {@code ours}. The result is shared, and lies between
   * them: each side can show that its own term is beyond it.
   */
  Quotient between(Inference step, Hypothesis assumed, Term ours) {
    BigDecimal factor = BigDecimal.ZERO;
    for (int i = 0; i < step.arguments().size(); i++) {
      if (step.arguments().get(i).name().equals(assumed.name())) {
        factor = factor.add(step.numbers().get(i));
      } else {
        add(step.arguments().get(i), step.numbers().get(i));
      }
    }
    Formula.Order order = (Formula.Order) assumed.formula();
    boolean low = order.low().equals(ours);
    BigDecimal signed = low ? factor : factor.negate();
    Linear<Term> own = read(ours, Side.LEFT, signed);
    Linear<Term> other = read(low ? order.high() : order.low(), Side.RIGHT, signed.negate());
    Linear<Term> left = total(Side.LEFT).form().plus(BigDecimal.ONE, own);
    Linear<Term> all =
        left.plus(BigDecimal.ONE, total(Side.RIGHT).form().plus(BigDecimal.ONE, other));
    if (factor.signum() == 0 || impossible != null || !new Inequality<>(all, true).isAbsurd()) {
      throw remainders();
    }
    return new Quotient(low ? left : left.times(BigDecimal.ONE.negate()), factor);
  }

  private static RuntimeException remainders() {
    return Unwritable.because("round a number");
  }

  private void add(Hypothesis hypothesis, BigDecimal factor) {
    Side side = sides.apply(hypothesis);
    Formula formula = hypothesis.formula();
    Term low = formula instanceof Formula.Order f ? f.low() : ((Formula.Equality) formula).left();
    Term high =
        formula instanceof Formula.Order f ? f.high() : ((Formula.Equality) formula).right();
    Linear<Term> form =
        read(low, side, factor).plus(BigDecimal.ONE, read(high, side, factor.negate()));
    Inequality<Term> exact =
        new Inequality<>(form, formula instanceof Formula.Order f && f.strict());
    Inequality<Term> rounded = exact.rounded(atom -> vocabulary.isWhole(atom, side));
    boolean equation = formula instanceof Formula.Equality;
    // No integers satisfy an equation that rounding changes.
    impossible = equation && !rounded.equals(exact) ? side : impossible;
    summands.add(new Summand(side, rounded, equation));
  }

  /**
   * A multiple of a term, as one side sees it. A sum that only the other side can take apart stays
   * whole, and that side gets the equation which says what it is.
   */
  private Linear<Term> read(Term term, Side side, BigDecimal factor) {
    if (!(term instanceof Term.Compound c && c.operation() instanceof Operation.Sum sum)) {
      return Linear.of(term).times(factor);
    }
    Side reader = vocabulary.reader(term, side);
    Linear<Term> parts = Linear.constant(sum.constant().multiply(factor));
    for (int i = 0; i < c.arguments().size(); i++) {
      parts =
          parts.plus(
              BigDecimal.ONE,
              read(c.arguments().get(i), reader, factor.multiply(sum.coefficients().get(i))));
    }
    if (reader == side) {
      return parts;
    }
    Linear<Term> whole = Linear.unknown(term).times(factor);
    summands.add(new Summand(reader, new Inequality<>(parts.minus(whole), false), true));
    return whole;
  }

  private Summand total(Side side) {
    return summands.stream()
        .filter(summand -> summand.side() == side)
        .reduce(new Summand(side, Inequality.trivial(), true), Summand::plus);
  }

  /** Whether a side can tell that a sum cannot hold. */
  private boolean absurd(Summand sum, Side side) {
    Inequality<Term> rounded = sum.inequality().rounded(atom -> vocabulary.isWhole(atom, side));
    return sum.inequality().isAbsurd() || (sum.equation() && !rounded.equals(sum.inequality()));
  }

  /** The left summands, added up only as far as is needed to cancel what has no name. */
  private List<Summand> leftParts() {
    Map<Integer, Summand> parts = new LinkedHashMap<>();
    Map<Term, Integer> partOf = new HashMap<>();
    for (int i = 0; i < summands.size(); i++) {
      Summand part = summands.get(i);
      if (part.side() == Side.LEFT) {
        int current = i;
        for (Term atom : summands.get(i).form().coefficients().keySet()) {
          Integer earlier = vocabulary.name(atom) == null ? partOf.put(atom, current) : null;
          if (earlier != null && earlier != current) {
            part = Objects.requireNonNull(parts.remove(earlier)).plus(part);
            partOf.replaceAll((other, at) -> at.equals(earlier) ? current : at);
          }
        }
        parts.put(current, part);
      }
    }
    return List.copyOf(parts.values());
  }

  /** A sum with its positive terms on the left, and without a common factor if decimals allow. */
  private Expr comparison(Summand sum) {
    if (sum.form().isConstant()) {
      return new Expr.Truth(!absurd(sum, Side.LEFT));
    }
    Linear<Term> form = divided(sum.form(), sum.form().step()).orElse(sum.form());
    Linear<Term> low = form.positiveSide();

    Relation order = sum.inequality().strict() ? Relation.LESS : Relation.AT_MOST;
    return new Expr.Comparison(
        sum.equation() ? Relation.EQUAL : order,
        vocabulary.written(low),
        vocabulary.written(low.minus(form)));
  }

  /** The quotient, if it is made of decimals. */
  private static Optional<Linear<Term>> divided(Linear<Term> form, BigDecimal divisor) {
    try {
      Map<Term, BigDecimal> coefficients = new LinkedHashMap<>(form.coefficients());
      coefficients.replaceAll((atom, coefficient) -> coefficient.divide(divisor));
      return Optional.of(new Linear<>(coefficients, form.constant().divide(divisor)));
    } catch (ArithmeticException endless) {
      return Optional.empty();
    }
  }
}
