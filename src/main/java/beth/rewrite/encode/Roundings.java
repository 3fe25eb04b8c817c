package beth.rewrite.encode;

import static beth.rewrite.encode.Exprs.FALSE;
import static beth.rewrite.encode.Exprs.ZERO;
import static beth.rewrite.encode.Exprs.and;
import static beth.rewrite.encode.Exprs.atMost;
import static beth.rewrite.encode.Exprs.equal;
import static beth.rewrite.encode.Exprs.less;
import static beth.rewrite.encode.Exprs.number;
import static beth.rewrite.encode.Exprs.or;
import static beth.rewrite.encode.Exprs.times;

import beth.nrc.Expr;
import beth.nrc.Type;
import beth.sql.SqlType;
import java.math.BigDecimal;
import java.util.List;

/** How PostgreSQL rounds a decimal: to a near multiple of a unit, with halves away from zero. */
final class Roundings {
  private static final int MOST_PLACES = 16;

  private Roundings() {}

  /** Defines the result of round, trunc, floor or ceil, if the number of places is a literal. */
  static void define(Theory theory, String function, List<Cell> arguments, Expr result) {
    Expr places = arguments.size() == 1 ? ZERO : arguments.get(1).key();
    if (places instanceof Expr.Literal literal
        && literal.value().decimal().abs().compareTo(BigDecimal.valueOf(MOST_PLACES)) <= 0) {
      BigDecimal unit = BigDecimal.ONE.scaleByPowerOfTen(-literal.value().decimal().intValue());
      theory.define(
          result,
          () ->
              and(
                  isMultiple(theory, result, unit),
                  isNear(function, arguments.get(0).key(), result, unit)));
    }
  }

  private static Expr isMultiple(Theory theory, Expr result, BigDecimal unit) {
    Expr units =
        theory.apply(
            List.of("units", unit),
            "units",
            Type.AtomType.INT,
            List.of(Cell.of(SqlType.NUMERIC, FALSE, result)));
    return equal(result, times(number(unit), units));
  }

  private static Expr isNear(String function, Expr value, Expr result, BigDecimal unit) {
    BigDecimal slack =
        function.equals("round") ? unit.multiply(new BigDecimal("0.5")) : BigDecimal.ZERO;
    Expr down =
        and(atMost(result, plus(value, slack)), less(plus(value, slack), plus(result, unit)));
    Expr up = and(atMost(value, plus(result, slack)), less(plus(result, slack), plus(value, unit)));
    return switch (function) {
      case "floor" -> down;
      case "round", "trunc" -> or(and(atMost(ZERO, value), down), and(less(value, ZERO), up));
      default -> up;
    };
  }

  private static Expr plus(Expr value, BigDecimal more) {
    return more.signum() == 0
        ? value
        : new Expr.Arithmetic(Expr.Operator.PLUS, value, number(more));
  }
}
