package beth.rewrite.match;

import static beth.rewrite.match.Trees.each;
import static beth.rewrite.match.Trees.project;
import static beth.rewrite.match.Trees.reads;

import beth.sql.AggregateCall;
import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.read.Typing;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** Builds typed scalars and plans, leaving out what would have no effect. */
record SqlFactory(SqlDialect dialect) {
  static final Scalar ZERO = Scalar.Literal.of(0);
  static final Scalar ONE = Scalar.Literal.of(1);

  Scalar call(String name, Scalar... arguments) {
    return Typing.call(dialect, name, each(List.of(arguments), SqlFactory::bare));
  }

  Scalar compare(Scalar.Comparator comparator, Scalar left, Scalar right) {
    return Typing.compare(dialect, comparator, left, right);
  }

  /** A value without the conversion that its old place asked for. */
  static Scalar bare(Scalar value) {
    return value instanceof Scalar.Cast cast
            && cast.implicit()
            && cast.type().isExactNumber()
            && cast.operand().type().isExactNumber()
        ? cast.operand()
        : value;
  }

  static boolean is(Scalar value, int number) {
    return bare(value) instanceof Scalar.Literal literal
        && literal.value() instanceof Datum.Exact exact
        && value.type().isExactNumber()
        && exact.value().compareTo(BigDecimal.valueOf(number)) == 0;
  }

  Scalar times(Scalar left, Scalar right) {
    return is(left, 0) || is(right, 1) ? left : is(left, 1) ? right : call("*", left, right);
  }

  Scalar orElse(Scalar value, Scalar otherwise) {
    return call("coalesce", value, otherwise);
  }

  Scalar positive(Scalar value) {
    return compare(Scalar.Comparator.GREATER, value, ZERO);
  }

  Scalar choice(List<Scalar.When> branches, Scalar otherwise) {
    List<Scalar.When> open = new ArrayList<>();
    Scalar last = otherwise;
    for (Scalar.When branch : branches) {
      if (branch.condition().equals(Scalar.Literal.TRUE)) {
        last = branch.result();
        break;
      } else if (!branch.condition().equals(Scalar.Literal.FALSE)) {
        open.add(new Scalar.When(branch.condition(), bare(branch.result())));
      }
    }
    return open.isEmpty() ? last : Typing.choice(dialect, open, bare(last));
  }

  Scalar when(Scalar condition, Scalar result, Scalar otherwise) {
    return choice(List.of(new Scalar.When(condition, result)), otherwise);
  }

  /** A value of the same kind as a type, which it is known to fit, and of no fewer bits. */
  Scalar fit(Scalar value, SqlType type) {
    boolean narrower =
        (type.kind() == SqlType.Kind.INTEGER || type.kind() == SqlType.Kind.FLOAT)
            && value.type().size() != SqlType.FREE
            && value.type().size() < type.size()
            && !(value instanceof Scalar.Literal);
    return (value.type().kind() == type.kind() && !narrower) || type.kind() == SqlType.Kind.UNKNOWN
        ? value
        : Typing.cast(dialect, value, type);
  }

  static Scalar number(BigDecimal value) {
    BigDecimal plain = value.setScale(Math.max(0, value.stripTrailingZeros().scale()));
    return new Scalar.Literal(
        new Datum.Exact(plain),
        plain.scale() > 0
            ? SqlType.NUMERIC.sized(SqlType.FREE, plain.scale())
            : plain.toBigInteger().bitLength() < 32 ? SqlType.INTEGER : SqlType.BIGINT);
  }

  /** The sum of values with their factors, divided by the last factor. */
  Scalar combination(List<Scalar> values, List<BigDecimal> factors) {
    Scalar sum = ZERO;
    for (int sign : new int[] {1, -1}) {
      for (int i = 0; i < values.size(); i++) {
        if (factors.get(i).signum() == sign) {
          Scalar term = times(number(factors.get(i).abs()), values.get(i));
          sum =
              !sum.equals(ZERO)
                  ? call(sign > 0 ? "+" : "-", sum, term)
                  : sign > 0 ? term : call("-", term);
        }
      }
    }
    Scalar divisor = number(factors.get(factors.size() - 1));
    return is(divisor, 1) ? sum : call("/", sum, divisor);
  }

  /** A quotient that is not cut to a whole number. */
  Scalar ratio(Scalar dividend, Scalar divisor, boolean whole) {
    boolean cut =
        dividend.type().kind() == SqlType.Kind.INTEGER
            && call("/", dividend, divisor).type().kind() == SqlType.Kind.INTEGER;
    // Portable SQL must also run where a sum of integers is an integer.
    if (cut || (whole && dialect == SqlDialect.PORTABLE)) {
      Scalar unit =
          dialect == SqlDialect.SQLITE
              ? new Scalar.Literal(new Datum.Real(1), aggregate("avg", ONE).column().type())
              : new Scalar.Literal(
                  new Datum.Exact(new BigDecimal("1.0")), SqlType.NUMERIC.sized(SqlType.FREE, 1));
      return call("/", call("*", unit, dividend), divisor);
    }
    return call("/", dividend, divisor);
  }

  AggregateCall aggregate(String function, Scalar argument) {
    return Typing.aggregate(dialect, function, false, List.of(bare(argument)), Scalar.Literal.TRUE);
  }

  static AggregateCall countRows() {
    return AggregateCall.of(new Column(Identifier.of("n"), SqlType.BIGINT, false), "count");
  }

  Plan combine(Plan.SetOperator operator, boolean all, List<Plan> sides) {
    return sides.stream()
        .map(side -> side.columns().isEmpty() ? project(side, List.of(ONE)) : side)
        .reduce((left, right) -> Typing.setOperation(dialect, operator, all, left, right))
        .orElseThrow();
  }

  /** A count or a sum, computed with enough bits that rows with these values cannot overflow it. */
  Scalar roomy(Scalar total, List<Scalar> values) {
    boolean large =
        reads(values).stream()
            .anyMatch(
                column ->
                    column.type().kind() == SqlType.Kind.INTEGER
                        && column.type().size() > Integer.SIZE);
    return widened(
        total,
        large && dialect.meansPostgres()
            ? SqlType.NUMERIC
            : large && dialect == SqlDialect.DUCKDB
                ? SqlType.of(SqlType.Kind.INTEGER, "hugeint").sized(2 * Long.SIZE, SqlType.FREE)
                : SqlType.BIGINT);
  }

  private Scalar widened(Scalar value, SqlType type) {
    if (value instanceof Scalar.Case choice) {
      return choice(
          each(
              choice.branches(),
              when -> new Scalar.When(when.condition(), widened(when.result(), type))),
          widened(choice.otherwise(), type));
    } else if (value instanceof Scalar.Call call
        && call.routine().name().matches("[-+*]")
        && call.operands().size() == 2
        && call.type().isExactNumber()) {
      Scalar left = bare(widened(bare(call.operands().get(0)), type));
      Scalar right = bare(widened(bare(call.operands().get(1)), type));
      Scalar plain = call(call.routine().name(), left, right);
      return plain.type().kind() != SqlType.Kind.INTEGER || fit(plain, type).equals(plain)
          ? plain
          : left instanceof Scalar.Literal
              ? call(call.routine().name(), left, fit(right, type))
              : call(call.routine().name(), fit(left, type), right);
    }
    return value;
  }
}
