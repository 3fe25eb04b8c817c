package beth.sql.eval;

import beth.sql.Datum;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Operations on numbers. Each returns null where the dialect's result is not known. */
final class NumberFunctions {
  private NumberFunctions() {}

  static @Nullable Datum call(
      Semantics semantics, String name, List<Datum> arguments, SqlType type) {
    if (arguments.isEmpty()
        || !arguments.stream().allMatch(a -> a instanceof Datum.Exact || a instanceof Datum.Real)) {
      return null;
    } else if (type.kind() == SqlType.Kind.FLOAT) {
      return floating(semantics, name, arguments, type);
    } else if (!type.isExactNumber() || arguments.stream().anyMatch(Datum.Real.class::isInstance)) {
      return null;
    }
    BigDecimal left = SqlValues.exact(arguments.get(0));
    BigDecimal result =
        switch (arguments.size()) {
          case 1 -> unary(name, left);
          case 2 -> binary(semantics, name, left, SqlValues.exact(arguments.get(1)), type);
          default -> null;
        };
    return result == null || !exactIn(semantics, arguments) ? null : typed(semantics, result, type);
  }

  /** SQLite keeps a decimal as a float, so only small binary fractions compute exactly. */
  private static boolean exactIn(Semantics semantics, List<Datum> values) {
    return semantics.dialect() != SqlDialect.SQLITE
        || semantics.guessing()
        || values.stream().allMatch(value -> SqlValues.exact(value).scale() == 0)
        || values.stream().allMatch(value -> isSmallDyadic(SqlValues.real(value), 1 << 16));
  }

  /** Whether a value is a positive number, at most some limit and not close to zero. */
  static boolean isModerate(Datum value, double limit) {
    return (value instanceof Datum.Exact || value instanceof Datum.Real)
        && SqlValues.real(value) >= 0.01
        && SqlValues.real(value) <= limit;
  }

  private static boolean isSmallDyadic(double value, double limit) {
    return Math.abs(value) < limit && Math.rint(value * 256) == value * 256;
  }

  /** PostgreSQL's scale follows from the values, and that of the others from the type. */
  private static Datum typed(Semantics semantics, BigDecimal value, SqlType type) {
    Datum plain = new Datum.Exact(value.scale() < 0 ? value.setScale(0) : value);
    return semantics.postgres() && type.kind() == SqlType.Kind.DECIMAL
        ? plain
        : SqlValues.stored(plain, type)
            .orElseThrow(() -> new IndeterminateResult(type + " out of range"));
  }

  private static @Nullable BigDecimal unary(String name, BigDecimal value) {
    return switch (name) {
      case "-" -> value.negate();
      case "+" -> value;
      case "abs", "@" -> value.abs();
      case "sign" -> BigDecimal.valueOf(value.signum());
      case "ceil", "ceiling" -> value.setScale(0, RoundingMode.CEILING);
      case "floor" -> value.setScale(0, RoundingMode.FLOOR);
      case "round" -> value.setScale(0, RoundingMode.HALF_UP);
      case "trunc" -> value.setScale(0, RoundingMode.DOWN);
      default -> null;
    };
  }

  private static @Nullable BigDecimal binary(
      Semantics semantics, String name, BigDecimal left, BigDecimal right, SqlType type) {
    boolean whole = type.kind() == SqlType.Kind.INTEGER;
    boolean bits = whole && (semantics.postgres() || (left.signum() >= 0 && right.signum() >= 0));
    return switch (name) {
      case "+" -> left.add(right);
      case "-" -> left.subtract(right);
      case "*" -> left.multiply(right);
      case "/" ->
          whole
              ? left.divide(divisor(right), 0, RoundingMode.DOWN)
              : divide(semantics, left, right);
      case "div", "//" ->
          whole || semantics.postgres() ? left.divide(divisor(right), 0, RoundingMode.DOWN) : null;
      case "%", "mod" ->
          whole || semantics.dialect() != SqlDialect.SQLITE
              ? left.remainder(divisor(right)).setScale(Math.max(left.scale(), right.scale()))
              : null;
      case "round", "trunc", "truncate" ->
          right.abs().intValueExact() > 100 || (right.signum() < 0 && !semantics.postgres())
              ? null
              : left.setScale(
                  right.intValueExact(),
                  name.equals("round") ? RoundingMode.HALF_UP : RoundingMode.DOWN);
      case "power", "pow", "^" ->
          semantics.postgres()
                  && right.signum() >= 0
                  && right.stripTrailingZeros().scale() <= 0
                  && right.doubleValue() < 20
              ? left.pow(right.intValue())
                  .setScale(Math.max(16, left.scale()), RoundingMode.HALF_UP)
              : null;
      case "&" -> bits ? new BigDecimal(left.toBigInteger().and(right.toBigInteger())) : null;
      case "|" -> bits ? new BigDecimal(left.toBigInteger().or(right.toBigInteger())) : null;
      default -> null;
    };
  }

  private static BigDecimal divisor(BigDecimal value) {
    if (value.signum() == 0) {
      throw new IndeterminateResult("division by zero", true);
    }
    return value;
  }

  private static @Nullable BigDecimal divide(
      Semantics semantics, BigDecimal left, BigDecimal right) {
    if (semantics.dialect() == SqlDialect.MYSQL) {
      // MySQL keeps hidden digits for further arithmetic, so only a quotient without them is known.
      BigDecimal quotient = left.divide(divisor(right), left.scale() + 4, RoundingMode.HALF_UP);
      return semantics.guessing() || quotient.multiply(right).compareTo(left) == 0
          ? quotient
          : null;
    }
    BigDecimal quotient = quotient(left, right);
    // SQLite divides whole decimals as integers, and others as floats.
    return semantics.postgres() || semantics.guessing() || left.remainder(right).signum() == 0
        ? quotient
        : null;
  }

  /** PostgreSQL aims at 16 significant digits, by an estimate in its own digits of base 10,000. */
  private static BigDecimal quotient(BigDecimal left, BigDecimal right) {
    int weight = weight(left) - weight(right) - (leading(left) <= leading(right) ? 1 : 0);
    int scale = Math.max(16 - 4 * weight, Math.max(0, Math.max(left.scale(), right.scale())));
    return left.divide(divisor(right), Math.min(scale, 1000), RoundingMode.HALF_UP);
  }

  private static int weight(BigDecimal value) {
    return value.signum() == 0 ? 0 : Math.floorDiv(value.precision() - value.scale() - 1, 4);
  }

  private static int leading(BigDecimal value) {
    return value.abs().movePointLeft(4 * weight(value)).intValue();
  }

  private static @Nullable Datum floating(
      Semantics semantics, String name, List<Datum> arguments, SqlType type) {
    double left = SqlValues.real(arguments.get(0));
    double right = SqlValues.real(arguments.get(arguments.size() - 1));
    if ((name.equals("/") && right == 0) || (name.equals("sqrt") && left < 0)) {
      throw new IndeterminateResult(name + " is undefined there");
    }
    Double result =
        switch (name + arguments.size()) {
          case "+2" -> left + right;
          case "-2" -> left - right;
          case "*2" -> left * right;
          case "/2" -> left / right;
          case "-1" -> -left;
          case "+1" -> left;
          case "abs1", "@1" -> Math.abs(left);
          case "sign1" -> Double.isNaN(left) ? null : Double.valueOf(Math.signum(left) + 0.0);
          case "ceil1", "ceiling1" -> Math.ceil(left);
          case "floor1" -> Math.floor(left);
          case "trunc1" -> left < 0 ? Math.ceil(left) : Math.floor(left);
          case "round1" ->
              semantics.postgres() ? Double.valueOf(Math.rint(left)) : round(semantics, left, 0);
          case "round2" -> round(semantics, left, right);
          case "sqrt1" -> Math.sqrt(left);
          case "power2", "pow2", "^2" -> power(left, right);
          default -> null;
        };
    if (result == null) {
      return null;
    }
    double rounded = type.size() == 32 ? result.floatValue() : result;
    boolean ordinary = Double.isFinite(left) && Double.isFinite(right);
    boolean underflow = rounded == 0 && left != 0 && right != 0 && name.matches("[*/]");
    if (ordinary && (Double.isInfinite(rounded) || underflow)) {
      throw new IndeterminateResult(type + " out of range");
    }
    return new Datum.Real(rounded);
  }

  /** DuckDB rounds a half away from zero. The others agree with it on all but halves. */
  private static @Nullable Double round(Semantics semantics, double value, double digits) {
    double factor = Math.pow(10, digits);
    double scaled = Math.abs(value * factor);
    boolean half = Math.abs(scaled - Math.floor(scaled) - 0.5) < 1e-3;
    return digits >= 0
            && digits < 10
            && scaled < 1e11
            && (!half || semantics.dialect() == SqlDialect.DUCKDB || semantics.guessing())
        ? Double.valueOf(Math.copySign((double) Math.round(scaled), value) / factor)
        : null;
  }

  /** Libraries round powers differently, but all get small whole ones right. */
  private static @Nullable Double power(double base, double exponent) {
    double result = Math.pow(base, exponent);
    return base == Math.rint(base)
            && exponent == Math.rint(exponent)
            && exponent >= 0
            && Math.abs(result) < 1e15
        ? result
        : null;
  }

  /** The sum of at least one value. */
  static @Nullable Datum sum(Semantics semantics, List<Datum> values, SqlType type) {
    if (values.get(0) instanceof Datum.Interval) {
      return values.stream()
          .reduce((a, b) -> TimeArithmetic.plus((Datum.Interval) a, (Datum.Interval) b, 1))
          .orElseThrow();
    } else if (values.stream().allMatch(Datum.Exact.class::isInstance) && type.isExactNumber()) {
      return exactIn(semantics, values) ? typed(semantics, total(values), type) : null;
    } else if (type.kind() != SqlType.Kind.FLOAT
        || values.get(0) instanceof Datum.Text
        || values.get(0) instanceof Datum.Bool) {
      return null;
    }
    double sum = SqlValues.real(values.get(0));
    double magnitude = Math.abs(sum);
    boolean exact = isSmallDyadic(sum, 1e12);
    for (Datum value : values.subList(1, values.size())) {
      double real = SqlValues.real(value);
      sum += real;
      magnitude += Math.abs(real);
      exact &= isSmallDyadic(real, 1e12);
    }
    Datum result = new Datum.Real(type.size() == 32 ? (float) sum : sum);
    return (exact && magnitude < (type.size() == 32 ? 1 << 16 : 1e12))
            || (values.size() == 1 && values.get(0) instanceof Datum.Real)
        ? result
        : semantics.arbitrary("a sum of floats depends on their order", result);
  }

  private static BigDecimal total(List<Datum> values) {
    BigDecimal total = BigDecimal.ZERO;
    for (Datum value : values) {
      total = total.add(SqlValues.exact(value));
    }
    return total;
  }

  /** The mean of at least one value. */
  static @Nullable Datum average(Semantics semantics, List<Datum> values, SqlType type) {
    if (type.kind() == SqlType.Kind.FLOAT) {
      Datum sum =
          values.stream().allMatch(Datum.Exact.class::isInstance)
              ? new Datum.Real(total(values).doubleValue())
              : sum(semantics, values, SqlType.DOUBLE);
      return sum instanceof Datum.Real real ? new Datum.Real(real.value() / values.size()) : sum;
    } else if (type.kind() != SqlType.Kind.DECIMAL || !(values.get(0) instanceof Datum.Exact)) {
      return null;
    }
    BigDecimal mean = divide(semantics, total(values), BigDecimal.valueOf(values.size()));
    return mean == null ? null : new Datum.Exact(mean);
  }

  /** PostgreSQL's variance of exact numbers, or its square root. */
  static Datum variance(List<Datum> values, boolean sample, boolean root) {
    long count = values.size();
    BigDecimal squares =
        values.stream()
            .map(v -> SqlValues.exact(v).pow(2))
            .reduce(BigDecimal.ZERO, BigDecimal::add);
    BigDecimal spread = squares.multiply(BigDecimal.valueOf(count)).subtract(total(values).pow(2));
    if (spread.signum() == 0) {
      return Datum.of(0);
    }
    BigDecimal variance =
        quotient(spread, BigDecimal.valueOf(count * (sample ? count - 1 : count)));
    MathContext digits =
        new MathContext(variance.precision() + variance.scale() + 10, RoundingMode.DOWN);
    return new Datum.Exact(
        root ? variance.sqrt(digits).setScale(variance.scale(), RoundingMode.HALF_UP) : variance);
  }

  /** PostgreSQL's percentile of at least one value. */
  static Datum percentile(List<Datum> sorted, double fraction, boolean discrete) {
    if (!(fraction >= 0 && fraction <= 1)) {
      throw new IndeterminateResult("a percentile must lie between 0 and 1");
    } else if (discrete) {
      return sorted.get(Math.max(0, (int) Math.ceil(fraction * sorted.size()) - 1));
    }
    double position = fraction * (sorted.size() - 1);
    double low = SqlValues.real(sorted.get((int) position));
    double high = SqlValues.real(sorted.get((int) Math.ceil(position)));
    double share = position - Math.floor(position);
    return new Datum.Real(share == 0 ? low : low + share * (high - low));
  }
}
