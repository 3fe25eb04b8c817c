package beth.sql.read;

import static beth.sql.SqlType.FREE;

import beth.sql.Datum;
import beth.sql.Scalar;
import beth.sql.Scalar.Literal;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.SqlType.Kind;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The values that numbers and strings stand for. A form that depends on settings is refused. */
final class Literals {
  static final Literal NULL = new Literal(Datum.Null.VALUE, SqlType.UNKNOWN);

  private static final long SECOND = 1_000_000;
  private static final long DAY = 86_400 * SECOND;
  private static final String CLOCK = "(\\d\\d?):(\\d\\d)(?::(\\d\\d(?:\\.\\d{1,6})?))?";
  private static final Pattern TIME = Pattern.compile(CLOCK);
  private static final Pattern MOMENT =
      Pattern.compile(
          "(\\d{4})-(\\d\\d?)-(\\d\\d?)(?:[ T]"
              + CLOCK
              + " ?(Z|UTC|([+-])(\\d\\d)(?::?(\\d\\d))?)?)?");
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,3})?");
  private static final Pattern DURATION =
      Pattern.compile(
          " *(?:([+-]?)(\\d{1,6}):([0-5]\\d)(?::([0-5]\\d(?:\\.\\d{1,6})?))?|([+-]?\\d{1,9}(?:\\.\\d{1,6})?) *([a-z]+))");

  private Literals() {}

  /** A string that has no type until its place gives it one. */
  static Literal string(String text) {
    return new Literal(new Datum.Text(text), SqlType.UNKNOWN);
  }

  static Literal number(SqlDialect dialect, String text) {
    if (text.length() > 1000 || !NUMBER.matcher(text).matches()) {
      throw TypingFailure.unsupported("a number this large");
    }
    BigDecimal value = new BigDecimal(text);
    boolean exponent = text.contains("e") || text.contains("E");
    if (!exponent && !text.contains(".") && value.toBigInteger().bitLength() < 64) {
      return integer(value);
    } else if (dialect == SqlDialect.SQLITE || (exponent && !dialect.meansPostgres())) {
      return real(value, Conversions.named(dialect, "float8"));
    } else if (!dialect.meansPostgres() && value.precision() > 38) {
      throw TypingFailure.unsupported("a number this large");
    }
    return decimal(value, Conversions.named(dialect, "numeric"));
  }

  /** An integer, with the type that its digits have when they stand alone. */
  static Literal integer(BigDecimal value) {
    boolean small = value.toBigInteger().bitLength() < 32;
    return new Literal(new Datum.Exact(value), small ? SqlType.INTEGER : SqlType.BIGINT);
  }

  static Literal decimal(BigDecimal value, SqlType type) {
    BigDecimal shown = value.setScale(Math.max(0, value.scale()));
    return new Literal(new Datum.Exact(shown), type.sized(FREE, shown.scale()));
  }

  static Literal real(BigDecimal value, SqlType type) {
    String digits = value.toString();
    double rounded = type.size() == 32 ? Float.parseFloat(digits) : Double.parseDouble(digits);
    if (Double.isInfinite(rounded) || (rounded == 0 && value.signum() != 0)) {
      throw TypingFailure.invalid(digits + " is out of range for " + type);
    }
    return new Literal(new Datum.Real(rounded), type);
  }

  /** The value of a string in a type that has no length, precision or scale. */
  static Scalar parse(SqlDialect dialect, String text, SqlType type) {
    String bare = text.strip();
    Kind kind = type.kind();
    boolean converts = dialect.meansPostgres() || dialect == SqlDialect.DUCKDB;
    if (!converts && (kind == Kind.BOOLEAN || kind == Kind.FLOAT || type.isExactNumber())) {
      throw TypingFailure.unsupported("a string in the place of a number");
    } else if (dialect == SqlDialect.SQLITE && !isStoredForm(text, kind)) {
      throw unknownForm(text, type);
    }
    try {
      return switch (kind) {
        case TEXT, CHAR, INCOMPARABLE, UNKNOWN -> new Literal(new Datum.Text(text), type);
        case BOOLEAN -> truth(SqlNames.lower(bare));
        case INTEGER, DECIMAL, FLOAT -> numeric(dialect, bare, type);
        case DATE, TIMESTAMP, TIMESTAMPTZ -> moment(dialect, bare, type);
        case TIME -> exact(clock(matched(TIME, bare, type), 1), type);
        case INTERVAL -> new Literal(interval(SqlNames.lower(bare)), type);
        case ENUM -> {
          if (!type.labels().contains(text)) {
            throw invalid(text, type);
          }
          yield new Literal(new Datum.Text(text), type);
        }
        case OTHER -> new Literal(new Datum.Text(canonical(text, type)), type);
      };
    } catch (DateTimeException | ArithmeticException e) {
      throw invalid(text, type);
    }
  }

  /** SQLite compares dates as strings, so one agrees with their order only in the usual form. */
  private static boolean isStoredForm(String text, Kind kind) {
    String shape = text.replaceAll("\\d", "0");
    return (kind != Kind.DATE || shape.equals("0000-00-00"))
        && (kind != Kind.TIME || shape.equals("00:00:00"))
        && (kind != Kind.TIMESTAMP || shape.equals("0000-00-00 00:00:00"));
  }

  private static TypingFailure invalid(String text, SqlType type) {
    return TypingFailure.invalid("'" + text + "' is not a value of type " + type);
  }

  private static TypingFailure unknownForm(String text, SqlType type) {
    return TypingFailure.unsupported("the " + type + " '" + text + "'");
  }

  private static Matcher matched(Pattern pattern, String text, SqlType type) {
    Matcher matcher = pattern.matcher(text);
    if (!matcher.matches()) {
      throw unknownForm(text, type);
    }
    return matcher;
  }

  private static Literal exact(long value, SqlType type) {
    return new Literal(Datum.of(value), type);
  }

  private static Literal truth(String text) {
    if (List.of("t", "true", "y", "yes", "on", "1").contains(text)) {
      return Scalar.Literal.TRUE;
    } else if (List.of("f", "false", "n", "no", "off", "0").contains(text)) {
      return Scalar.Literal.FALSE;
    }
    throw invalid(text, SqlType.BOOLEAN);
  }

  private static Literal numeric(SqlDialect dialect, String text, SqlType type) {
    // DuckDB rounds a string to the scale of whatever it meets.
    if (text.length() > 1000
        || SqlNames.lower(text).matches("nan|[+-]?inf(inity)?|-[0.]+")
        || (dialect == SqlDialect.DUCKDB && type.isExactNumber() && !text.matches("[+-]?\\d+"))) {
      throw unknownForm(text, type);
    } else if (!NUMBER.matcher(text).matches()) {
      throw invalid(text, type);
    }
    BigDecimal value = new BigDecimal(text);
    if (type.kind() != Kind.INTEGER) {
      return type.kind() == Kind.FLOAT ? real(value, type) : decimal(value, type);
    } else if (!text.matches("[+-]?\\d+") || value.toBigInteger().bitLength() >= type.size()) {
      throw invalid(text, type);
    }
    return new Literal(new Datum.Exact(value), type);
  }

  private static Scalar moment(SqlDialect dialect, String text, SqlType type) {
    // With the year first, these forms do not depend on the style of dates.
    String usual =
        dialect.meansPostgres()
            ? text.replaceFirst("^(\\d{4})(/?)(\\d\\d)\\2(\\d\\d)\\b", "$1-$3-$4")
            : text;
    Matcher parts = matched(MOMENT, usual, type);
    long day = LocalDate.of(group(parts, 1), group(parts, 2), group(parts, 3)).toEpochDay();
    long time = parts.group(4) == null ? 0 : clock(parts, 4);
    boolean zoned = parts.group(7) != null;
    boolean drops =
        type.kind() == Kind.DATE ? time != 0 || zoned : zoned && type.kind() == Kind.TIMESTAMP;
    if (group(parts, 1) == 0 || (drops && !dialect.meansPostgres())) {
      throw unknownForm(text, type);
    } else if (type.kind() == Kind.DATE) {
      return exact(day, type);
    } else if (type.kind() == Kind.TIMESTAMP) {
      return exact(day * DAY + time, type);
    } else if (!zoned) {
      return new Scalar.Cast(exact(day * DAY + time, SqlType.TIMESTAMP), type, true);
    }
    long offset = (group(parts, 9) * 60L + group(parts, 10)) * 60 * SECOND;
    return exact(day * DAY + time + ("-".equals(parts.group(8)) ? offset : -offset), type);
  }

  private static int group(Matcher parts, int index) {
    return parts.group(index) == null ? 0 : Integer.parseInt(parts.group(index));
  }

  private static long microseconds(Matcher parts, int seconds) {
    String text = parts.group(seconds);
    return text == null ? 0 : new BigDecimal(text).movePointRight(6).longValueExact();
  }

  private static long clock(Matcher parts, int hour) {
    long seconds = microseconds(parts, hour + 2);
    if (group(parts, hour) == 24 || seconds >= 60 * SECOND) {
      throw TypingFailure.unsupported("the time '" + parts.group() + "'");
    }
    return LocalTime.of(group(parts, hour), group(parts, hour + 1)).toNanoOfDay() / 1000 + seconds;
  }

  private static Datum interval(String text) {
    long[] fields = new long[3];
    Matcher part = DURATION.matcher(text);
    int at = 0;
    do {
      if (!part.region(at, text.length()).lookingAt()) {
        throw unknownForm(text, SqlType.INTERVAL);
      }
      at = part.end();
      if (part.group(2) != null) {
        long time = (group(part, 2) * 60L + group(part, 3)) * 60 * SECOND + microseconds(part, 4);
        fields[2] = Math.addExact(fields[2], part.group(1).equals("-") ? -time : time);
        continue;
      }
      String unit = unit(part.group(6));
      int field =
          List.of("year", "quarter", "month").contains(unit)
              ? 0
              : unit.equals("week") || unit.equals("day") ? 1 : 2;
      BigDecimal count = new BigDecimal(part.group(5));
      BigDecimal amount = count.multiply(BigDecimal.valueOf(size(unit)));
      if (size(unit) == 0 || (field == 2 ? amount : count).stripTrailingZeros().scale() > 0) {
        throw unknownForm(text, SqlType.INTERVAL);
      }
      fields[field] = Math.addExact(fields[field], amount.longValueExact());
    } while (at < text.length());
    return new Datum.Interval(Math.toIntExact(fields[0]), Math.toIntExact(fields[1]), fields[2]);
  }

  /** A unit in months, days or microseconds, or zero if it is not one of an interval. */
  static long size(String unit) {
    return switch (unit) {
      case "year" -> 12;
      case "quarter" -> 3;
      case "week" -> 7;
      case "month", "day", "microsecond" -> 1;
      case "hour" -> 3600 * SECOND;
      case "minute" -> 60 * SECOND;
      case "second" -> SECOND;
      case "millisecond" -> 1000;
      default -> 0;
    };
  }

  /** A unit of time in lower case, in full and in the singular. */
  static String unit(String written) {
    String unit = SqlNames.lower(written);
    return switch (unit) {
      case "y", "yr", "yrs" -> "year";
      case "qtr" -> "quarter";
      case "mon", "mons" -> "month";
      case "w" -> "week";
      case "d" -> "day";
      case "h", "hr", "hrs" -> "hour";
      case "m", "min", "mins" -> "minute";
      case "s", "sec", "secs" -> "second";
      case "ms", "msec", "msecs" -> "millisecond";
      case "us", "usec", "usecs" -> "microsecond";
      case "centuries" -> "century";
      case "millennia" -> "millennium";
      default -> unit.endsWith("s") ? unit.substring(0, unit.length() - 1) : unit;
    };
  }

  /** Where different texts are taken for different values, each value must have one text. */
  private static String canonical(String text, SqlType type) {
    if (type.name().equals("uuid")) {
      String digits = SqlNames.lower(text).replaceAll("[-{}]", "");
      if (!digits.matches("\\p{XDigit}{32}")) {
        throw invalid(text, type);
      }
      return digits.replaceFirst("(.{8})(.{4})(.{4})(.{4})", "$1-$2-$3-$4-");
    } else if (type.name().equals("bytea") && !text.matches("\\\\x[0-9a-f]*")) {
      throw unknownForm(text, type);
    }
    return text;
  }
}
