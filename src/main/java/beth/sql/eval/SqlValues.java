package beth.sql.eval;

import beth.sql.Datum;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Makes values, and looks into them. */
public final class SqlValues {
  /** The microseconds in a day. */
  public static final long DAY = 86_400_000_000L;

  private static final long FIRST_DAY = LocalDate.of(2024, 1, 1).toEpochDay();

  /** For types that are not looked into, the spellings of which no two are one value. */
  private static final Pattern NUMBER = Pattern.compile("0|[1-9]\\d{0,8}");

  private static final Pattern JSON =
      Pattern.compile(
          "(?<value>\"\\w*\"|0|[1-9]\\d*|true|false)|\\{(\"\\w+\": (\"\\w*\"|0|[1-9]\\d*))?}");
  private static final Pattern ARRAY = Pattern.compile("\\{((0|[1-9]\\d*)(,(0|[1-9]\\d*))*)?}");
  private static final Pattern UUID = Pattern.compile("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}");
  private static final Pattern ADDRESS = Pattern.compile("192\\.0\\.2\\.(0|[1-9]\\d{0,2})");

  private SqlValues() {}

  public static Datum truth(boolean value) {
    return value ? Datum.Bool.TRUE : Datum.Bool.FALSE;
  }

  public static BigDecimal exact(Datum value) {
    if (value instanceof Datum.Exact exact) {
      return exact.value();
    }
    throw new IndeterminateResult("an exact number was expected");
  }

  static long whole(Datum value) {
    return exact(value).longValueExact();
  }

  static double real(Datum value) {
    return value instanceof Datum.Real real
        ? real.value()
        : Double.parseDouble(exact(value).toString());
  }

  static String text(Datum value) {
    if (value instanceof Datum.Text text) {
      return text.value();
    }
    throw new IndeterminateResult("a string was expected");
  }

  static String unpadded(String text) {
    int end = text.length();
    while (end > 0 && text.charAt(end - 1) == ' ') {
      end--;
    }
    return text.substring(0, end);
  }

  static boolean anySymbolic(List<Datum> values) {
    for (Datum value : values) {
      if (value instanceof Datum.Symbolic) {
        return true;
      }
    }
    return false;
  }

  /** A {@code citext} as a string whose collation may ignore case, and any other type as it is. */
  public static SqlType asString(SqlType type) {
    return type.name().equals("citext")
        ? SqlType.TEXT.collated(new SqlType.Collation("", false, false))
        : type;
  }

  /** One of the plainest values of a type, counting from 0. A small type repeats itself. */
  public static Datum nth(SqlType type, int n) {
    return switch (type.kind()) {
      case BOOLEAN -> truth(n % 2 == 0);
      case INTEGER -> Datum.of(type.size() == 8 ? n % 127 + 1 : n + 1);
      case DECIMAL -> decimal(type, n);
      case FLOAT -> new Datum.Real(n + 1);
      case TEXT, UNKNOWN -> new Datum.Text(word(n, type.size()));
      case CHAR -> {
        String word = word(n, type.size());
        yield new Datum.Text(word + " ".repeat(Math.max(0, type.size() - word.length())));
      }
      case DATE -> Datum.of(FIRST_DAY + n);
      case TIME -> Datum.of((n + 1) % 24 * (DAY / 24));
      case TIMESTAMP, TIMESTAMPTZ -> Datum.of((FIRST_DAY + n) * DAY);
      case INTERVAL -> new Datum.Interval(0, n + 1, 0);
      case ENUM ->
          type.labels().isEmpty()
              ? Datum.Null.VALUE
              : new Datum.Text(type.labels().get(n % type.labels().size()));
      case OTHER, INCOMPARABLE -> new Datum.Text(spelling(type, n).orElse(word(n, SqlType.FREE)));
    };
  }

  private static Datum decimal(SqlType type, int n) {
    int scale = type.scale() == SqlType.FREE ? 0 : type.scale();
    BigDecimal value = BigDecimal.valueOf(n + 1).setScale(scale, RoundingMode.UP);
    if (type.size() != SqlType.FREE && value.precision() > type.size()) {
      BigInteger digits = BigInteger.valueOf(n + 1).mod(BigInteger.TEN.pow(type.size()));
      value = new BigDecimal(digits, scale);
    }
    return new Datum.Exact(value);
  }

  private static String word(int n, int length) {
    String last = String.valueOf((char) ('a' + n % 26));
    return n < 26 || length == 1 ? last : word(n / 26 - 1, length - 1) + last;
  }

  /** How to write a value of a type that is not looked into, if that is known. */
  private static Optional<String> spelling(SqlType type, int n) {
    if (type.name().endsWith("[]")) {
      return Optional.of(n == 0 ? "{}" : "{" + n + "}")
          .filter(unused -> n == 0 || type.name().matches("(.*int.*|text|numeric|.*varying)\\[]"))
          .filter(unused -> n == 0 || !type.name().matches("(interval|point).*"));
    }
    return Optional.ofNullable(
        switch (type.name()) {
          case "uuid" -> String.format(Locale.ROOT, "00000000-0000-0000-0000-%012d", n + 1);
          case "json", "jsonb" -> "{\"k\": " + (n + 1) + "}";
          case "inet", "cidr" -> "192.0.2." + (n % 254 + 1);
          case "macaddr" -> String.format(Locale.ROOT, "00:00:00:00:00:%02d", n % 99 + 1);
          case "point" -> "(" + n + ",0)";
          case "int4range", "int8range", "numrange" -> "[" + n + "," + (n + 1) + ")";
          case "daterange", "tsrange", "tstzrange" -> "[" + (2024 + n) + "-01-01,)";
          case "bytea", "blob", "tinyblob", "mediumblob", "longblob", "varbinary", "binary" ->
              String.valueOf(n % 9 + 1);
          case "tsvector", "money", "xml", "oid", "ltree", "citext", "name" ->
              String.valueOf(n + 1);
          default -> null;
        });
  }

  /** Whether an engine is known to accept and keep a value for a column of a type. */
  static boolean isWritable(Datum value, SqlType type, SqlDialect dialect) {
    if (dialect == SqlDialect.MYSQL
        && value instanceof Datum.Text text
        && text.value().endsWith(" ")) {
      return false;
    } else if (dialect == SqlDialect.MYSQL
        && value instanceof Datum.Exact moment
        && TimeArithmetic.isPoint(type)
        && type.kind() != SqlType.Kind.DATE) {
      // A timestamp counts seconds in 31 bits, from a moment that depends on the time zone.
      long micros = moment.value().longValue();
      return micros % 1_000_000 == 0
          && (type.name().matches("(date)?time") || (micros > DAY && micros < 24_850 * DAY));
    }
    return !(value instanceof Datum.Text text)
        || asString(type).isString()
        || type.kind() == SqlType.Kind.ENUM
        || (isCanonical(type, text.value()) && type.name().matches("uuid|jsonb?"))
        || IntStream.range(0, 2100)
            .anyMatch(n -> spelling(type, n).equals(Optional.of(text.value())));
  }

  /** Whether a value of a type that is not looked into differs from all others that pass. */
  static boolean isCanonical(SqlType type, String text) {
    if (type.name().endsWith("[]")) {
      return ARRAY.matcher(text).matches();
    }
    Pattern form =
        switch (type.name()) {
          case "uuid" -> UUID;
          case "json", "jsonb" -> JSON;
          case "inet", "cidr" -> ADDRESS;
          default -> NUMBER;
        };
    return spelling(type, 0).isPresent() && form.matcher(text).matches();
  }

  /**
   * A value as a column of a type holds it, with the column's scale or padding.
   *
   * @return nothing if the column would refuse or change the value
   */
  public static Optional<Datum> stored(Datum value, SqlType type) {
    if (value.isNull()) {
      return Optional.of(value);
    }
    try {
      Datum fitted = DatumCasts.fit(value, type);
      boolean kept =
          value instanceof Datum.Text text
              ? unpadded(text.value()).equals(unpadded(text(fitted)))
              : Bags.key(List.of(value)).equals(Bags.key(List.of(fitted)));
      return kept ? Optional.of(fitted) : Optional.empty();
    } catch (IndeterminateResult | ArithmeticException refused) {
      return Optional.empty();
    }
  }

  /** A value as PostgreSQL shows it, but for a point in time, which is shown in UTC. */
  public static String show(Datum value, SqlType type) {
    if (value instanceof Datum.Symbolic symbol) {
      return Semantics.isArbitrary(symbol) ? "?" : "(" + symbol.function() + ")";
    } else if (value.isNull()) {
      return "null";
    } else if (value instanceof Datum.Bool truth) {
      return String.valueOf(truth.value());
    } else if (value instanceof Datum.Text text) {
      return text.value();
    } else if (value instanceof Datum.Interval interval) {
      return TimeArithmetic.show(interval);
    } else if (value instanceof Datum.Real real) {
      String digits =
          type.size() == 32 ? Float.toString((float) real.value()) : Double.toString(real.value());
      return digits.endsWith(".0") ? digits.substring(0, digits.length() - 2) : digits;
    }
    return TimeArithmetic.isPoint(type)
        ? TimeArithmetic.show(whole(value), type.kind())
        : exact(value).toPlainString();
  }
}
