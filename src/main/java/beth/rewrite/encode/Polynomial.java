package beth.rewrite.encode;

import beth.nrc.Expr;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * A number as the sum of a bag of monomials. Each operation marks its labels with a sign of its
 * own.
 */
public interface Polynomial {
  /** A product. */
  record Monomial(BigDecimal coefficient, List<Expr> factors) {
    Monomial times(Monomial other) {
      return new Monomial(
          coefficient.multiply(other.coefficient), Exprs.concat(factors, other.factors));
    }

    boolean isOne() {
      return factors.isEmpty() && coefficient.compareTo(BigDecimal.ONE) == 0;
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
        value.signum() == 0
            ? List.of()
            : List.of(BagTerm.single(new Monomial(value, List.of())).tagged("#"));
  }

  static Polynomial atom(Expr key) {
    return deep -> List.of(BagTerm.single(new Monomial(BigDecimal.ONE, List.of(key))).tagged("#"));
  }

  static Polynomial of(Cell cell) {
    return cell.polynomial() == null ? atom(cell.key()) : cell.polynomial();
  }

  default Polynomial plus(Polynomial other) {
    return deep ->
        Exprs.concat(
            BagTerm.map(terms(deep), term -> term.tagged("+a")),
            BagTerm.map(other.terms(deep), term -> term.tagged("+b")));
  }

  default Polynomial times(Polynomial other) {
    return deep ->
        BagTerm.expand(
            terms(deep),
            a ->
                other.terms(deep).stream()
                    .map(b -> a.times(b, a.head().times(b.head())).tagged("*")));
  }

  /** This where a condition holds, and zero elsewhere. */
  default Polynomial where(Expr condition) {
    return deep -> BagTerm.map(terms(deep), term -> term.where(condition));
  }

  /** The sum over a bag of numbers: a sum of sums is one sum. */
  static Polynomial total(Supplier<List<BagTerm<Cell>>> bag) {
    return new Aggregated(
        deep -> {
          List<BagTerm<Monomial>> parts =
              BagTerm.expand(
                  bag.get(),
                  row ->
                      of(row.head()).terms(deep).stream()
                          .map(part -> row.times(part, part.head()).tagged("Σ")));
          List<String> labels = parts.stream().map(BagTerm::label).distinct().toList();
          if (labels.stream()
              .anyMatch(
                  label -> labels.stream().anyMatch(other -> splitsOtherwise(label, other)))) {
            throw new UnsupportedSql(
                "a sum whose rows are computed in different ways within one group is not"
                    + " supported");
          }
          return parts;
        });
  }

  /**
   * Whether two labels first differ in an operation, and not in a row or a summand. One derivation
   * would then be split in two ways, and counted twice.
   */
  private static boolean splitsOtherwise(String first, String second) {
    int at = Arrays.mismatch(first.toCharArray(), second.toCharArray());
    return at >= 0 && "#+*Σ".indexOf(first.charAt(at)) >= 0;
  }
}
