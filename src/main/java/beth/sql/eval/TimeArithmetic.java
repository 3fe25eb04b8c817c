package beth.sql.eval;

import beth.sql.Datum;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Dates, times and intervals, from the year 1 to 9999. A local time is in microseconds since 1970
 * on the session's clock. A method returns null where the result is not known.
 */
final class TimeArithmetic {
  private static final long DAY = SqlValues.DAY;
  private static final long SECOND = 1_000_000;
  private static final long HOUR = 3600 * SECOND;
  private static final long FIRST_DAY = LocalDate.of(1, 1, 1).toEpochDay();
  private static final long LAST_DAY = LocalDate.of(9999, 12, 31).toEpochDay();

  /** English names, with the weeks of ISO 8601. */
  private static final Locale ISO_ENGLISH = Locale.forLanguageTag("en-US-u-fw-mon-rg-gbzzzz");

  private TimeArithmetic() {}

  static boolean isPoint(SqlType type) {
    SqlType.Kind kind = type.kind();
    return kind == SqlType.Kind.DATE
        || kind == SqlType.Kind.TIME
        || kind == SqlType.Kind.TIMESTAMP
        || kind == SqlType.Kind.TIMESTAMPTZ;
  }

  static boolean fits(long value, SqlType type) {
    if (type.kind() == SqlType.Kind.DATE) {
      return value >= FIRST_DAY && value <= LAST_DAY;
    }
    long step =
        type.size() == SqlType.FREE || type.size() > 6 ? 1 : (long) Math.pow(10, 6 - type.size());
    return value % step == 0
        && (type.kind() == SqlType.Kind.TIME
            ? value >= 0 && value < DAY
            : fits(Math.floorDiv(value, DAY), SqlType.DATE));
  }

  static long micros(LocalDateTime time) {
    return Math.multiplyExact(time.toLocalDate().toEpochDay(), DAY)
        + time.toLocalTime().toNanoOfDay() / 1000;
  }

  static LocalDateTime time(long micros) {
    return LocalDateTime.ofEpochSecond(
        Math.floorDiv(micros, SECOND), (int) Math.floorMod(micros, SECOND) * 1000, ZoneOffset.UTC);
  }

  static OptionalLong local(Semantics semantics, Datum value, SqlType type) {
    if (!isPoint(type)) {
      return OptionalLong.empty();
    } else if (type.kind() == SqlType.Kind.TIMESTAMPTZ) {
      OptionalLong zone = semantics.zone();
      return zone.isEmpty() ? zone : OptionalLong.of(SqlValues.whole(value) + zone.getAsLong());
    }
    return OptionalLong.of(
        Math.multiplyExact(SqlValues.whole(value), type.kind() == SqlType.Kind.DATE ? DAY : 1));
  }

  /** A local time as a value of a type. */
  static @Nullable Datum point(Semantics semantics, long local, SqlType type) {
    OptionalLong zone =
        type.kind() == SqlType.Kind.TIMESTAMPTZ ? semantics.zone() : OptionalLong.of(0);
    if (!isPoint(type) || zone.isEmpty()) {
      return null;
    }
    long value =
        type.kind() == SqlType.Kind.DATE
            ? Math.floorDiv(local, DAY)
            : type.kind() == SqlType.Kind.TIME
                ? Math.floorMod(local, DAY)
                : local - zone.getAsLong();
    return DatumCasts.fit(Datum.of(value), type);
  }

  /** What intervals are compared by: a month counts as 30 days. */
  static BigInteger length(Datum.Interval interval) {
    return BigInteger.valueOf(interval.months() * 30L + interval.days())
        .multiply(BigInteger.valueOf(DAY))
        .add(BigInteger.valueOf(interval.microseconds()));
  }

  /** One interval and a multiple of another. */
  static Datum.Interval plus(Datum.Interval left, Datum.Interval right, int times) {
    return new Datum.Interval(
        Math.addExact(left.months(), Math.multiplyExact(times, right.months())),
        Math.addExact(left.days(), Math.multiplyExact(times, right.days())),
        Math.addExact(left.microseconds(), Math.multiplyExact(right.microseconds(), times)));
  }

  /** The operators, for operands of which some are points or intervals. */
  static @Nullable Datum operator(
      Semantics semantics, String name, List<Datum> values, List<SqlType> types, SqlType type) {
    Datum.Interval zero = new Datum.Interval(0, 0, 0);
    Datum left = values.get(0);
    int sign = name.equals("-") ? -1 : 1;
    if (values.size() == 1) {
      return left instanceof Datum.Interval interval ? plus(zero, interval, sign) : null;
    }
    Datum right = values.get(1);
    if (sign > 0
        && (isPoint(types.get(1)) || name.equals("*"))
        && !isPoint(types.get(0))
        && !(name.equals("*") && left instanceof Datum.Interval)) {
      return name.equals("*") && !(right instanceof Datum.Interval)
          ? null
          : operator(
              semantics, name, List.of(right, left), List.of(types.get(1), types.get(0)), type);
    } else if (name.equals("*")) {
      double times = right instanceof Datum.Text ? 0.5 : SqlValues.real(right);
      return left instanceof Datum.Interval interval && times == (int) times
          ? plus(zero, interval, (int) times)
          : null;
    } else if (right instanceof Datum.Interval interval) {
      if (left instanceof Datum.Interval other) {
        return plus(other, interval, sign);
      } else if (type.kind() == SqlType.Kind.TIMESTAMPTZ
          && interval.months() == 0
          && interval.days() == 0) {
        return DatumCasts.fit(
            Datum.of(SqlValues.whole(left) + sign * interval.microseconds()), type);
      }
      OptionalLong local = local(semantics, left, types.get(0));
      if (local.isEmpty()) {
        return null;
      }
      Datum.Interval step = plus(zero, interval, sign);
      long moved = micros(time(local.getAsLong()).plusMonths(step.months()).plusDays(step.days()));
      return point(semantics, Math.addExact(moved, step.microseconds()), type);
    } else if (semantics.dialect() == SqlDialect.MYSQL) {
      return null;
    } else if (types.get(0).kind() == SqlType.Kind.DATE
        && (types.get(1).kind() == SqlType.Kind.INTEGER
            || (types.get(1).kind() == SqlType.Kind.DATE && sign < 0))) {
      return DatumCasts.fit(Datum.of(SqlValues.whole(left) + sign * SqlValues.whole(right)), type);
    } else if (sign < 0 && isPoint(types.get(0)) && types.get(0).kind() == types.get(1).kind()) {
      long span = SqlValues.whole(left) - SqlValues.whole(right);
      return new Datum.Interval(0, (int) (span / DAY), span % DAY);
    }
    return null;
  }

  /** {@code AT TIME ZONE}, for a named zone in the years of which its rules are settled. */
  static @Nullable Datum inZone(Datum zone, Datum value, SqlType to) {
    String name = zone instanceof Datum.Text text ? text.value().replaceFirst("^utc$", "UTC") : "";
    LocalDateTime time = time(SqlValues.whole(value));
    if (!(name.equals("UTC")
        || (name.contains("/")
            && ZoneId.getAvailableZoneIds().contains(name)
            && time.getYear() >= 1990
            && time.getYear() <= 2030))) {
      return null;
    }
    ZoneRules rules = ZoneId.of(name).getRules();
    if (to.kind() == SqlType.Kind.TIMESTAMP) {
      return Datum.of(
          SqlValues.whole(value)
              + rules.getOffset(time.toInstant(ZoneOffset.UTC)).getTotalSeconds() * SECOND);
    }
    List<ZoneOffset> offsets = rules.getValidOffsets(time);
    return offsets.size() == 1
        ? Datum.of(SqlValues.whole(value) - offsets.get(0).getTotalSeconds() * SECOND)
        : null;
  }

  /** {@code date_bin}. */
  static @Nullable Datum bin(Datum stride, Datum value, Datum origin) {
    if (!(stride instanceof Datum.Interval span)
        || span.months() != 0
        || length(span).signum() <= 0) {
      return null;
    }
    long micros = SqlValues.whole(value);
    return Datum.of(
        micros - Math.floorMod(micros - SqlValues.whole(origin), length(span).longValueExact()));
  }

  static @Nullable LocalDateTime truncate(String unit, LocalDateTime time) {
    LocalDateTime day = time.truncatedTo(ChronoUnit.DAYS);
    return switch (unit) {
      case "microsecond" -> time;
      case "millisecond" -> time.truncatedTo(ChronoUnit.MILLIS);
      case "second" -> time.truncatedTo(ChronoUnit.SECONDS);
      case "minute" -> time.truncatedTo(ChronoUnit.MINUTES);
      case "hour" -> time.truncatedTo(ChronoUnit.HOURS);
      case "day" -> day;
      case "week" -> day.minusDays(day.getDayOfWeek().getValue() - 1L);
      case "month" -> day.withDayOfMonth(1);
      case "quarter" -> day.with(IsoFields.DAY_OF_QUARTER, 1);
      case "year" -> day.withDayOfYear(1);
      case "decade" -> day.withDayOfYear(1).minusYears(day.getYear() % 10);
      default -> null;
    };
  }

  /** A field of a point or an interval, as PostgreSQL's {@code extract} gives it. */
  static @Nullable BigDecimal extract(Semantics semantics, String unit, Datum value, SqlType type) {
    if (value instanceof Datum.Interval interval) {
      long micros = interval.microseconds();
      return switch (unit) {
        case "year" -> BigDecimal.valueOf(interval.months() / 12);
        case "month" -> BigDecimal.valueOf(interval.months() % 12);
        case "day" -> BigDecimal.valueOf(interval.days());
        case "hour" -> BigDecimal.valueOf(micros / HOUR);
        case "minute" -> BigDecimal.valueOf(micros % HOUR / (60 * SECOND));
        case "second" -> BigDecimal.valueOf(micros % (60 * SECOND), 6);
        case "epoch" -> interval.months() == 0 ? new BigDecimal(length(interval), 6) : null;
        default -> null;
      };
    } else if (unit.equals("epoch") && isPoint(type)) {
      return type.kind() == SqlType.Kind.DATE
          ? BigDecimal.valueOf(SqlValues.whole(value) * (DAY / SECOND))
          : BigDecimal.valueOf(SqlValues.whole(value), 6);
    }
    OptionalLong local = local(semantics, value, type);
    boolean clock = unit.matches("hour|minute|second");
    if (local.isEmpty() || type.kind() == (clock ? SqlType.Kind.DATE : SqlType.Kind.TIME)) {
      return null;
    } else if (unit.equals("second")) {
      return BigDecimal.valueOf(Math.floorMod(local.getAsLong(), 60 * SECOND), 6);
    }
    LocalDateTime time = time(local.getAsLong());
    int field =
        switch (unit) {
          case "year" -> time.getYear();
          case "quarter" -> time.get(IsoFields.QUARTER_OF_YEAR);
          case "month" -> time.getMonthValue();
          case "day" -> time.getDayOfMonth();
          case "hour" -> time.getHour();
          case "minute" -> time.getMinute();
          case "dow" -> time.getDayOfWeek().getValue() % 7;
          case "isodow" -> time.getDayOfWeek().getValue();
          case "doy" -> time.getDayOfYear();
          case "week" ->
              semantics.dialect() == SqlDialect.MYSQL
                  ? -1
                  : time.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
          case "isoyear" -> time.get(IsoFields.WEEK_BASED_YEAR);
          case "decade" -> time.getYear() / 10;
          case "century" -> (time.getYear() + 99) / 100;
          default -> -1;
        };
    return field < 0 ? null : BigDecimal.valueOf(field);
  }

  /** Writes a time by a pattern of {@code to_char}, {@code strftime} or {@code date_format}. */
  static @Nullable String format(String function, String pattern, LocalDateTime time) {
    List<String> codes =
        switch (function) {
          case "to_char" ->
              List.of(
                  "YYYY", "MM", "DD", "HH24", "MI", "SS", "IYYY", "IW", "Q", "Dy", "FMMonth",
                  "Mon");
          case "date_format" -> List.of("%Y", "%m", "%d", "%H", "%i", "%s");
          default -> List.of("%Y", "%m", "%d", "%H", "%M", "%S");
        };
    List<String> javaCodes =
        List.of("uuuu", "MM", "dd", "HH", "mm", "ss", "YYYY", "ww", "Q", "EEE", "MMMM", "MMM");
    Matcher part = Pattern.compile(String.join("|", codes) + "|[-/:. 01]").matcher(pattern);
    if (pattern.matches(".*(SSSS|DDDD).*")) {
      return null;
    }
    StringBuilder text = new StringBuilder();
    for (int at = 0; at < pattern.length(); at = part.end()) {
      if (!part.region(at, pattern.length()).lookingAt()) {
        return null;
      }
      int code = codes.indexOf(part.group());
      text.append(
          code < 0
              ? part.group()
              : DateTimeFormatter.ofPattern(javaCodes.get(code), ISO_ENGLISH).format(time));
    }
    return text.toString();
  }

  static String show(long value, SqlType.Kind kind) {
    if (kind == SqlType.Kind.DATE) {
      return LocalDate.ofEpochDay(value).toString();
    } else if (kind == SqlType.Kind.TIME) {
      return clock(value);
    }
    return time(value).toLocalDate()
        + " "
        + clock(Math.floorMod(value, DAY))
        + (kind == SqlType.Kind.TIMESTAMPTZ ? "+00" : "");
  }

  private static String clock(long micros) {
    String fraction = BigDecimal.valueOf(micros % SECOND, 6).stripTrailingZeros().toPlainString();
    return String.format(
        Locale.ROOT,
        "%02d:%02d:%02d%s",
        micros / HOUR,
        micros / SECOND / 60 % 60,
        micros / SECOND % 60,
        fraction.substring(1));
  }

  static String show(Datum.Interval interval) {
    List<String> parts = new ArrayList<>();
    int[] counts = {interval.months() / 12, interval.months() % 12, interval.days()};
    List<String> units = List.of(" year", " mon", " day");
    boolean afterNegative = false;
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] != 0) {
        parts.add(
            (afterNegative && counts[i] > 0 ? "+" : "")
                + counts[i]
                + units.get(i)
                + (counts[i] == 1 ? "" : "s"));
        afterNegative = counts[i] < 0;
      }
    }
    long micros = interval.microseconds();
    if (micros != 0 || parts.isEmpty()) {
      parts.add((micros < 0 ? "-" : afterNegative ? "+" : "") + clock(Math.abs(micros)));
    }
    return String.join(" ", parts);
  }
}
