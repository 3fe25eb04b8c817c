package beth.rewrite.match;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A sum of products of numbered terms, with no zero coefficient. */
record Multinomial(Map<List<Integer>, BigDecimal> terms) {
  static final Multinomial ZERO = new Multinomial(Map.of());

  static Multinomial of(BigDecimal constant) {
    return constant.signum() == 0
        ? ZERO
        : new Multinomial(Map.of(List.of(), constant.stripTrailingZeros()));
  }

  static Multinomial term(int id) {
    return new Multinomial(Map.of(List.of(id), BigDecimal.ONE));
  }

  BigDecimal coefficient(List<Integer> monomial) {
    return terms.getOrDefault(monomial, BigDecimal.ZERO);
  }

  BigDecimal constant() {
    return coefficient(List.of());
  }

  boolean isConstant() {
    return terms.size() == (terms.containsKey(List.<Integer>of()) ? 1 : 0);
  }

  /** The products, without the empty one. */
  List<List<Integer>> monomials() {
    return terms.keySet().stream().filter(monomial -> !monomial.isEmpty()).toList();
  }

  Multinomial plus(Multinomial other) {
    Map<List<Integer>, BigDecimal> sum = new LinkedHashMap<>(terms);
    other.terms.forEach((monomial, factor) -> add(sum, monomial, factor));
    return new Multinomial(sum);
  }

  Multinomial minus(Multinomial other) {
    return plus(other.times(BigDecimal.ONE.negate()));
  }

  Multinomial times(BigDecimal factor) {
    Map<List<Integer>, BigDecimal> product = new LinkedHashMap<>();
    terms.forEach((monomial, own) -> add(product, monomial, own.multiply(factor)));
    return new Multinomial(product);
  }

  Multinomial times(Multinomial other) {
    Map<List<Integer>, BigDecimal> product = new LinkedHashMap<>();
    terms.forEach(
        (left, a) ->
            other.terms.forEach(
                (right, b) ->
                    add(
                        product,
                        Stream.concat(left.stream(), right.stream()).sorted().toList(),
                        a.multiply(b))));
    return new Multinomial(product);
  }

  private static void add(
      Map<List<Integer>, BigDecimal> sum, List<Integer> monomial, BigDecimal factor) {
    BigDecimal total = sum.getOrDefault(monomial, BigDecimal.ZERO).add(factor);
    if (total.signum() == 0) {
      sum.remove(monomial);
    } else {
      sum.put(monomial, total.stripTrailingZeros());
    }
  }

  /** A positive multiple of this, plus the multiple of another that cancels a monomial. */
  Multinomial eliminate(List<Integer> monomial, Multinomial other) {
    BigDecimal own = coefficient(monomial);
    BigDecimal pivot = other.coefficient(monomial);
    return own.signum() == 0
        ? this
        : times(pivot.abs()).minus(other.times(pivot.signum() < 0 ? own.negate() : own));
  }

  /**
   * Writes this as a linear combination, by Gaussian elimination.
   *
   * @return a factor for each of the given, then a constant, then a positive divisor of it all
   */
  Optional<List<BigDecimal>> combinationOf(List<Multinomial> given) {
    // Each row is marked by a term with a negative number, which records how often it was added.
    Map<List<Integer>, Multinomial> pivots = new LinkedHashMap<>();
    Multinomial row = ZERO;
    for (int i = 0; i <= given.size(); i++) {
      row = (i < given.size() ? given.get(i) : this).minus(term(-1 - i));
      for (Map.Entry<List<Integer>, Multinomial> pivot : pivots.entrySet()) {
        row = row.eliminate(pivot.getKey(), pivot.getValue());
      }
      Optional<List<Integer>> left =
          row.monomials().stream().filter(m -> m.get(0) >= 0).findFirst();
      if (left.isPresent() && i == given.size()) {
        return Optional.empty();
      } else if (left.isPresent()) {
        pivots.put(left.get(), row);
      }
    }
    List<BigDecimal> factors = new ArrayList<>();
    for (int i = 0; i < given.size(); i++) {
      factors.add(row.coefficient(List.of(-1 - i)));
    }
    factors.add(row.constant());
    factors.add(row.coefficient(List.of(-1 - given.size())).negate());
    return Optional.of(factors);
  }
}
