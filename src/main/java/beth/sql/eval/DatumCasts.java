package beth.sql.eval;

import beth.sql.Datum;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Casts. */
final class DatumCasts {
  private static final Pattern INTEGER = Pattern.compile("[-+]?\\d{1,30}");
  private static final Pattern DECIMAL = Pattern.compile("[-+]?\\d{1,30}(\\.\\d{1,30})?");
  private static final Pattern TIMESTAMP =
      Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)(?:[ T](\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,6})?)?))?");

  private DatumCasts() {}

  static Datum cast(Semantics semantics, Datum value, SqlType from, SqlType to) {
    if (value.isNull() || from.equals(to)) {
      return value;
    }
    Datum converted = value instanceof Datum.Symbolic ? null : convert(semantics, value, from, to);
    if (converted != null) {
      // Only PostgreSQL's rounding and cutting are modelled; the others must keep the value.
      Optional<Datum> fitted =
          semantics.postgres() || semantics.guessing()
              ? Optional.of(fit(converted, to))
              : SqlValues.stored(converted, to);
      if (fitted.isPresent()) {
        return fitted.get();
      }
    }
    if (!semantics.guessing()
        && semantics.dialect() != SqlDialect.SQLITE
        && !to.isString()
        && (from.isString() || from.name().startsWith("json"))) {
      throw new IndeterminateResult("Beth cannot compute a cast to " + to + ", which may fail");
    }
    boolean nullable =
        value instanceof Datum.Symbolic symbol
            ? symbol.nullable() || !from.isExactNumber()
            : !semantics.postgres() || from.name().startsWith("json");
    return semantics.symbol(
        ScalarFunction.signature("a cast to " + to + " from ", List.of(from)),
        List.of(value),
        to,
        nullable);
  }

  /** The value in the other kind, whatever its size, or null if it is not known. */
  private static @Nullable Datum convert(
      Semantics semantics, Datum value, SqlType from, SqlType to) {
    return switch (to.kind()) {
      case BOOLEAN -> value instanceof Datum.Bool ? value : toBoolean(semantics, value, from);
      case INTEGER, DECIMAL -> toExact(semantics, value, from, to);
      case FLOAT -> {
        if (from.kind() == SqlType.Kind.FLOAT) {
          yield value;
        }
        Datum exact = toExact(semantics, value, from, SqlType.NUMERIC);
        yield exact == null
            ? null
            : new Datum.Real(
                to.size() == 32
                    ? Float.parseFloat(SqlValues.exact(exact).toString())
                    : SqlValues.real(exact));
      }
      case CHAR -> from.kind() == SqlType.Kind.CHAR ? value : toText(semantics, value, from);
      case TEXT -> toText(semantics, value, from);
      case DATE, TIME, TIMESTAMP, TIMESTAMPTZ -> toPoint(semantics, value, from, to);
      case ENUM -> from.isString() || from.kind() == SqlType.Kind.ENUM ? value : null;
      case OTHER, INCOMPARABLE -> {
        boolean alike =
            from.isString()
                || from.name().equals(to.name())
                || (from.name() + to.name()).matches("(jsonb?){2}");
        if (!alike || !(value instanceof Datum.Text text)) {
          yield null;
        }
        boolean folds = semantics.postgres() && to.name().equals("uuid");
        String spelled = folds ? text.value().toLowerCase(Locale.ROOT) : text.value();
        yield SqlValues.isCanonical(to, spelled) ? new Datum.Text(spelled) : null;
      }
      case INTERVAL, UNKNOWN -> null;
    };
  }

  private static @Nullable Datum toBoolean(Semantics semantics, Datum value, SqlType from) {
    if (from.kind() == SqlType.Kind.INTEGER) {
      boolean bit =
          SqlValues.exact(value).toBigInteger().bitLength() <= 1
              && SqlValues.exact(value).signum() >= 0;
      return bit || semantics.postgres()
          ? SqlValues.truth(SqlValues.exact(value).signum() != 0)
          : null;
    } else if (from.isString() && semantics.postgres()) {
      String word = SqlValues.text(value).strip().toLowerCase(Locale.ROOT);
      if (word.matches("t|true|y|yes|on|1|f|false|n|no|off|0")) {
        return SqlValues.truth(word.matches("t|true|y|yes|on|1"));
      }
      throw new IndeterminateResult("'" + word + "' may not be a boolean");
    }
    return null;
  }

  private static @Nullable Datum toExact(
      Semantics semantics, Datum value, SqlType from, SqlType to) {
    boolean whole = to.kind() == SqlType.Kind.INTEGER;
    if (from.isExactNumber()) {
      return value;
    } else if (value instanceof Datum.Bool truth) {
      return Datum.of(truth.value() ? 1 : 0);
    } else if (from.isString()) {
      String digits = SqlValues.unpadded(SqlValues.text(value));
      if ((whole ? INTEGER : DECIMAL).matcher(digits).matches()) {
        return new Datum.Exact(new BigDecimal(digits));
      }
      throw new IndeterminateResult("'" + digits + "' may not be a number");
    } else if (value instanceof Datum.Real real) {
      if (!Double.isFinite(real.value())) {
        throw new IndeterminateResult(to + " out of range");
      }
      BigDecimal exact = new BigDecimal(real.value());
      MathContext digits = new MathContext(from.size() == 32 ? 6 : 15, RoundingMode.HALF_EVEN);
      BigDecimal rounded =
          whole
              ? exact.setScale(0, RoundingMode.HALF_EVEN)
              : exact.round(digits).stripTrailingZeros();
      return semantics.postgres() || rounded.compareTo(exact) == 0
          ? new Datum.Exact(rounded.setScale(Math.max(0, rounded.scale())))
          : null;
    }
    return null;
  }

  /** A value as a cast to text gives it, or null if that is not known. */
  static @Nullable Datum toText(Semantics semantics, Datum value, SqlType from) {
    boolean session = semantics.mode() != Semantics.Mode.CONSTANT;
    boolean known =
        switch (from.kind()) {
          case TEXT, CHAR, ENUM, INTEGER -> true;
          case BOOLEAN -> semantics.postgres() || semantics.dialect() == SqlDialect.DUCKDB;
          case DECIMAL -> semantics.postgres();
          case FLOAT ->
              semantics.postgres()
                  && SqlValues.show(value, from).matches("-?\\d{1,6}(\\.(5|25|75))?");
          case DATE -> session;
          case TIME, TIMESTAMP, INTERVAL -> session && semantics.postgres();
          case OTHER, INCOMPARABLE ->
              from.name().matches("uuid|jsonb?")
                  && SqlValues.isCanonical(from, SqlValues.text(value));
          case TIMESTAMPTZ, UNKNOWN -> false;
        };
    if (!known) {
      return null;
    }
    String text = SqlValues.show(value, from);
    return new Datum.Text(from.kind() == SqlType.Kind.CHAR ? SqlValues.unpadded(text) : text);
  }

  private static @Nullable Datum toPoint(
      Semantics semantics, Datum value, SqlType from, SqlType to) {
    if (from.kind() == to.kind()) {
      return semantics.postgres() && to.name().startsWith("timestamp") ? rounded(value, to) : value;
    } else if (semantics.dialect() == SqlDialect.SQLITE) {
      return null;
    }
    OptionalLong local = OptionalLong.empty();
    if (from.isString()) {
      Matcher parts = TIMESTAMP.matcher(SqlValues.unpadded(SqlValues.text(value)));
      if (!parts.matches() || to.kind() == SqlType.Kind.TIME) {
        throw new IndeterminateResult("'" + SqlValues.text(value) + "' may not be a " + to);
      }
      LocalTime time =
          parts.group(2) == null ? LocalTime.MIDNIGHT : LocalTime.parse(parts.group(2));
      local = OptionalLong.of(TimeArithmetic.micros(LocalDate.parse(parts.group(1)).atTime(time)));
    } else if (from.kind() != SqlType.Kind.TIME) {
      local = TimeArithmetic.local(semantics, value, from);
    }
    return local.isEmpty() ? null : TimeArithmetic.point(semantics, local.getAsLong(), to);
  }

  /** PostgreSQL rounds a half away from the start of the year 2000. */
  private static Datum rounded(Datum moment, SqlType type) {
    BigDecimal epoch =
        BigDecimal.valueOf(TimeArithmetic.micros(LocalDate.of(2000, 1, 1).atStartOfDay()));
    int scale = type.size() == SqlType.FREE ? 0 : Math.min(0, type.size() - 6);
    BigDecimal since = BigDecimal.valueOf(SqlValues.whole(moment)).subtract(epoch);
    return Datum.of(since.setScale(scale, RoundingMode.HALF_UP).add(epoch).longValueExact());
  }

  /** Rounds, cuts or pads a value of a type's kind to its size, as PostgreSQL's casts do. */
  static Datum fit(Datum value, SqlType type) {
    boolean sized = type.size() != SqlType.FREE;
    return switch (type.kind()) {
      case INTEGER -> {
        BigDecimal whole = SqlValues.exact(value).setScale(0, RoundingMode.HALF_UP);
        boolean unsigned = type.name().contains("unsigned") || type.name().startsWith("u");
        boolean fits =
            !(unsigned && whole.signum() < 0)
                && (!sized || whole.toBigInteger().bitLength() < type.size());
        yield checked(fits, new Datum.Exact(whole), type);
      }
      case DECIMAL -> {
        BigDecimal exact = SqlValues.exact(value);
        BigDecimal rounded =
            type.scale() == SqlType.FREE
                ? exact
                : exact.setScale(type.scale(), RoundingMode.HALF_UP);
        yield checked(!sized || rounded.precision() <= type.size(), new Datum.Exact(rounded), type);
      }
      case FLOAT -> {
        double real = SqlValues.real(value);
        double rounded = type.size() == 32 ? (float) real : real;
        boolean fits =
            Double.isInfinite(real) == Double.isInfinite(rounded) && (real == 0) == (rounded == 0);
        yield checked(fits, new Datum.Real(rounded), type);
      }
      case TEXT, CHAR -> {
        String text = SqlValues.text(value);
        int spare = sized ? type.size() - text.codePointCount(0, text.length()) : 0;
        yield new Datum.Text(
            spare < 0
                ? text.substring(0, text.offsetByCodePoints(0, type.size()))
                : type.kind() == SqlType.Kind.CHAR ? text + " ".repeat(spare) : text);
      }
      case DATE, TIME, TIMESTAMP, TIMESTAMPTZ ->
          checked(TimeArithmetic.fits(SqlValues.whole(value), type), value, type);
      case ENUM -> checked(type.labels().contains(SqlValues.text(value)), value, type);
      case BOOLEAN -> checked(value instanceof Datum.Bool, value, type);
      case INTERVAL -> checked(value instanceof Datum.Interval, value, type);
      case OTHER, INCOMPARABLE, UNKNOWN -> checked(value instanceof Datum.Text, value, type);
    };
  }

  private static Datum checked(boolean fits, Datum value, SqlType type) {
    if (!fits) {
      throw new IndeterminateResult(type + " out of range");
    }
    return value;
  }
}
