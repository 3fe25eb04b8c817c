package beth.search;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** A linear form that is compared with zero, and how it was added up from the given ones. */
final class Combination {
  /** How the form stands to zero. A sum has the later of its summands' signs. */
  enum Sign {
    ZERO,
    AT_MOST,
    BELOW
  }

  final SortedMap<Integer, Fraction> coefficients;
  final Fraction constant;
  final Sign sign;

  /** This is the first plus a multiple of the second, unless it was given. */
  private final List<Combination> summands;

  private final Fraction factor;

  Combination(SortedMap<Integer, Fraction> coefficients, Fraction constant, Sign sign) {
    this(coefficients, constant, sign, List.of(), Fraction.ONE);
  }

  private Combination(
      SortedMap<Integer, Fraction> coefficients,
      Fraction constant,
      Sign sign,
      List<Combination> summands,
      Fraction factor) {
    coefficients.values().removeIf(coefficient -> coefficient.signum() == 0);
    this.coefficients = coefficients;
    this.constant = constant;
    this.sign = sign;
    this.summands = summands;
    this.factor = factor;
  }

  Fraction of(int unknown) {
    return coefficients.getOrDefault(unknown, Fraction.ZERO);
  }

  /** This plus the multiple of another that cancels an unknown. */
  Combination without(int unknown, Combination other) {
    Fraction multiple = of(unknown).over(other.of(unknown)).negate();
    SortedMap<Integer, Fraction> sum = new TreeMap<>(coefficients);
    other.coefficients.forEach((v, c) -> sum.merge(v, c.times(multiple), Fraction::plus));
    return new Combination(
        sum,
        constant.plus(other.constant.times(multiple)),
        sign.compareTo(other.sign) < 0 ? other.sign : sign,
        List.of(this, other),
        multiple);
  }

  boolean isAbsurd() {
    return coefficients.isEmpty()
        && switch (sign) {
          case ZERO -> constant.signum() != 0;
          case AT_MOST -> constant.signum() > 0;
          case BELOW -> constant.signum() >= 0;
        };
  }

  /** The value of one unknown at which the form is zero, given those of the others. */
  Fraction solvedFor(int unknown, Map<Integer, Fraction> values) {
    Fraction rest = constant;
    for (Map.Entry<Integer, Fraction> term : coefficients.entrySet()) {
      Fraction value = term.getKey() == unknown ? null : values.get(term.getKey());
      rest = value == null ? rest : rest.plus(value.times(term.getValue()));
    }
    return rest.over(of(unknown)).negate();
  }

  /** The multiples of the given forms that add up to this one. */
  Map<Combination, Fraction> multiples() {
    List<Combination> order = new ArrayList<>();
    sort(new IdentityHashMap<>(), order);
    Map<Combination, Fraction> multiples = new LinkedHashMap<>(Map.of(this, Fraction.ONE));
    for (int i = order.size() - 1; i >= 0; i--) {
      Combination sum = order.get(i);
      Fraction multiple = sum.summands.isEmpty() ? null : multiples.remove(sum);
      if (multiple != null) {
        multiples.merge(sum.summands.get(0), multiple, Fraction::plus);
        multiples.merge(sum.summands.get(1), multiple.times(sum.factor), Fraction::plus);
      }
    }
    return multiples;
  }

  private void sort(IdentityHashMap<Combination, Boolean> seen, List<Combination> order) {
    if (seen.put(this, true) == null) {
      summands.forEach(summand -> summand.sort(seen, order));
      order.add(this);
    }
  }
}
