package beth.sql.print;

import beth.sql.Datum;
import beth.sql.Scalar.Literal;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.SqlType.Kind;
import beth.sql.UnsupportedSql;
import beth.sql.print.Snippet.Precedence;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Writes constants and the names of types. */
record LiteralWriter(SqlDialect dialect) {
  private static final long DAY = 86_400_000_000L;

  /** The constant as it is written where its place gives it a type. */
  Snippet plain(Literal literal) {
    Datum value = literal.value();
    String text;
    if (value instanceof Datum.Bool bool) {
      text = String.valueOf(bool.value());
    } else if (value instanceof Datum.Exact exact) {
      text = exact(exact.value(), literal.type().kind());
    } else if (value instanceof Datum.Real real) {
      text = real(real.value());
    } else if (value instanceof Datum.Text string) {
      text = Quoting.string(string.value(), dialect);
    } else if (value instanceof Datum.Interval interval) {
      text = "'" + units(interval) + "'";
    } else {
      text = "null";
    }
    return new Snippet(text, text.startsWith("-") ? Precedence.SIGN : Precedence.ATOM);
  }

  /** Whether the plain form has the constant's type, wherever it stands. */
  boolean evident(Literal literal) {
    Kind kind = literal.type().kind();
    if (dialect == SqlDialect.SQLITE || kind == Kind.TEXT || kind == Kind.UNKNOWN) {
      return true;
    } else if (literal.value().isNull()) {
      return dialect == SqlDialect.MYSQL;
    } else if (literal.value() instanceof Datum.Exact exact && kind == Kind.DECIMAL) {
      return exact.value().scale() > 0 || dialect == SqlDialect.MYSQL;
    }
    return switch (kind) {
      case BOOLEAN, INTEGER -> true;
      case FLOAT, CHAR, ENUM, OTHER -> dialect == SqlDialect.MYSQL;
      default -> false;
    };
  }

  /** The constant as it is written on its own. */
  Snippet typed(Literal literal) {
    Snippet plain = plain(literal);
    SqlType type = literal.type();
    if (evident(literal)) {
      return plain;
    } else if (literal.value() instanceof Datum.Interval interval) {
      return Snippet.atom(
          "interval " + (dialect == SqlDialect.MYSQL ? oneUnit(interval) : plain.text()));
    } else if (literal.value() instanceof Datum.Exact && !type.isExactNumber()) {
      return Snippet.atom(type.kind().name().toLowerCase(Locale.ROOT) + " " + plain.text());
    }
    return Snippet.atom("cast(" + plain.text() + " as " + type(type) + ")");
  }

  String type(SqlType type) {
    if (dialect == SqlDialect.MYSQL) {
      String size = type.size() == SqlType.FREE ? "" : "(" + type.size() + ")";
      return switch (type.kind()) {
        case BOOLEAN, INTEGER -> type.name().contains("unsigned") ? "unsigned" : "signed";
        // A bare decimal would be decimal(10, 0).
        case DECIMAL ->
            "decimal("
                + (size.isEmpty() ? 65 : type.size())
                + ", "
                + (type.scale() == SqlType.FREE ? 30 : type.scale())
                + ")";
        case FLOAT -> type.size() == 32 ? "float" : "double";
        case TEXT, CHAR -> "char" + size;
        case TIMESTAMP -> "datetime" + (type.size() > 0 ? size : "");
        default -> type.toString();
      };
    }
    // A bare char would be char(1).
    boolean unbounded = type.kind() == Kind.CHAR && type.size() == SqlType.FREE;
    return unbounded && dialect.meansPostgres() ? "bpchar" : type.toString();
  }

  private String exact(BigDecimal value, Kind kind) {
    return switch (kind) {
      case DATE -> "'" + day(value.longValueExact(), "") + "'";
      case TIME -> "'" + time(value.longValueExact()) + "'";
      case TIMESTAMP, TIMESTAMPTZ -> {
        long microseconds = value.longValueExact();
        String zone = kind == Kind.TIMESTAMPTZ && dialect != SqlDialect.MYSQL ? "+00" : "";
        String time = " " + time(Math.floorMod(microseconds, DAY)) + zone;
        yield "'" + day(Math.floorDiv(microseconds, DAY), time) + "'";
      }
      default -> value.toPlainString();
    };
  }

  private static String day(long days, String time) {
    LocalDate date = LocalDate.ofEpochDay(days);
    int year = date.getYear();
    return String.format(
        Locale.ROOT,
        "%04d-%02d-%02d%s%s",
        year > 0 ? year : 1 - year,
        date.getMonthValue(),
        date.getDayOfMonth(),
        time,
        year > 0 ? "" : " BC");
  }

  private static String time(long microseconds) {
    return microseconds == DAY
        ? "24:00:00"
        : DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.ofNanoOfDay(microseconds * 1000));
  }

  private String real(double value) {
    String text = Double.toString(value).replace('E', 'e');
    if (dialect == SqlDialect.SQLITE) {
      return text.replace("Infinity", "9e999");
    } else if (dialect == SqlDialect.MYSQL) {
      return text.contains("e") ? text : text + "e0";
    }
    // A number is read as a decimal first, and no decimal is one of these.
    return Double.isFinite(value) && !text.equals("-0.0")
        ? text.replaceFirst("\\.0$", "")
        : "'" + text + "'";
  }

  /** How many there are of a unit of time. */
  private record Amount(BigDecimal count, String unit) {
    static Amount of(long count, String unit) {
      return new Amount(BigDecimal.valueOf(count), unit);
    }

    @Override
    public String toString() {
      return count.toPlainString() + " " + unit + (count.compareTo(BigDecimal.ONE) == 0 ? "" : "s");
    }
  }

  private static List<Amount> amounts(Datum.Interval interval) {
    List<Amount> all = new ArrayList<>();
    int months = interval.months();
    long time = interval.microseconds();
    all.add(months % 12 == 0 ? Amount.of(months / 12, "year") : Amount.of(months, "month"));
    all.add(Amount.of(interval.days(), "day"));
    if (time % 3_600_000_000L == 0) {
      all.add(Amount.of(time / 3_600_000_000L, "hour"));
    } else if (time % 60_000_000 == 0) {
      all.add(Amount.of(time / 60_000_000, "minute"));
    } else {
      all.add(new Amount(BigDecimal.valueOf(time, 6).stripTrailingZeros(), "second"));
    }
    all.removeIf(amount -> amount.count().signum() == 0);
    return all.isEmpty() ? List.of(Amount.of(0, "day")) : all;
  }

  private static String units(Datum.Interval interval) {
    return String.join(" ", amounts(interval).stream().map(Amount::toString).toList());
  }

  private static String oneUnit(Datum.Interval interval) {
    List<Amount> amounts = amounts(interval);
    if (amounts.size() > 1) {
      throw new UnsupportedSql("MySQL has no interval of " + units(interval));
    }
    return amounts.get(0).count().toPlainString() + " " + amounts.get(0).unit();
  }
}
