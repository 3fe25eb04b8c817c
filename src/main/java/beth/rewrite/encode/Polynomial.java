package beth.rewrite.encode;

import beth.nrc.Expr;
import beth.sql.SqlType;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * A number as the sum of a bag of monomials. Labels follow the SQL that the number came from, never
 * its value, so two terms for one derivation are split alike.
 */
public interface Polynomial {
  /** A product. */
  record Monomial(BigDecimal coefficient, List<Expr> factors) {
    Monomial times(Monomial other) {
      return new Monomial(
          coefficient.multiply(other.coefficient), Exprs.concat(factors, other.factors));
    }

    /** The absolute value of the coefficient, times the factors. */
    public Cell magnitude() {
      Expr product = factors.stream().reduce(Exprs.ONE, Exprs::times);
      return Cell.of(
          SqlType.NUMERIC, Exprs.FALSE, Exprs.times(Exprs.number(coefficient.abs()), product));
    }
  }

  /**
   * The terms, with new generators on each call.
   *
   * @param deep whether to multiply out the parts that contain no total, too
   */
  List<BagTerm<Monomial>> terms(boolean deep);

  /** A polynomial with a total in it, which is always multiplied out. */
  record Aggregated(Polynomial sum) implements Polynomial {
    @Override
    public List<BagTerm<Monomial>> terms(boolean deep) {
      return sum.terms(deep);
    }
  }

  static Polynomial constant(BigDecimal value) {
    return deep ->
        value.signum() == 0 ? List.of() : List.of(BagTerm.single(new Monomial(value, List.of())));
  }

  static Polynomial atom(Expr key) {
    return deep -> List.of(BagTerm.single(new Monomial(BigDecimal.ONE, List.of(key))));
  }

  static Polynomial of(Cell cell) {
    return cell.polynomial() == null ? atom(cell.key()) : cell.polynomial();
  }

  default Polynomial plus(Polynomial other) {
    return deep ->
        Exprs.concat(
            BagTerm.map(terms(deep), term -> term.tagged("a")),
            BagTerm.map(other.terms(deep), term -> term.tagged("b")));
  }

  default Polynomial times(Polynomial other) {
    return deep ->
        BagTerm.expand(
            terms(deep),
            a -> other.terms(deep).stream().map(b -> a.times(b, a.head().times(b.head()))));
  }

  /** This where a condition holds, and zero elsewhere. */
  default Polynomial where(Expr condition) {
    return deep -> BagTerm.map(terms(deep), term -> term.where(condition));
  }

  /** The sum over a bag of numbers: a sum of sums is one sum. */
  static Polynomial total(Supplier<List<BagTerm<Cell>>> bag) {
    return new Aggregated(
        deep -> {
          List<BagTerm<Cell>> rows = bag.get();
          List<BagTerm<List<BagTerm<Monomial>>>> split =
              BagTerm.map(rows, row -> row.with(of(row.head()).terms(deep)));
          Map<String, Set<List<String>>> shapes = new HashMap<>();
          split.forEach(
              row ->
                  shapes
                      .computeIfAbsent(row.label(), unused -> new HashSet<>())
                      .add(row.head().stream().map(BagTerm::label).toList()));
          // Terms that may share a derivation must be split alike, or not at all.
          boolean alike = shapes.values().stream().allMatch(shape -> shape.size() == 1);
          return BagTerm.expand(
              alike
                  ? split
                  : BagTerm.map(rows, row -> row.with(atom(row.head().key()).terms(deep))),
              row -> row.head().stream().map(part -> row.times(part, part.head())));
        });
  }
}
