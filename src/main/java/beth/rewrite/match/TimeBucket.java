package beth.rewrite.match;

import static beth.rewrite.match.Trees.isCall;
import static beth.rewrite.match.Trees.require;

import beth.sql.Datum;
import beth.sql.Scalar;
import beth.sql.SqlType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;
import java.util.List;
import java.util.Optional;

/**
 * A moment cut to a unit. Here all moments are microseconds, and every time zone is the same.
 *
 * @param ordinal whether the value is the number of the year, rather than its first moment
 */
record TimeBucket(String unit, Scalar moment, boolean ordinal) {
  static final BigDecimal DAY = BigDecimal.valueOf(86_400_000_000L);
  private static final List<String> UNITS =
      List.of("second", "minute", "hour", "day", "month", "quarter", "year");
  private static final LocalDateTime EPOCH = LocalDate.EPOCH.atStartOfDay();

  static boolean isMoment(SqlType type) {
    return type.kind() == SqlType.Kind.DATE
        || type.kind() == SqlType.Kind.TIMESTAMP
        || type.kind() == SqlType.Kind.TIMESTAMPTZ;
  }

  /** A moment without the casts and truncations that leave it as it is. */
  static Scalar uncut(Scalar value) {
    if (value instanceof Scalar.Cast cast
        && isMoment(cast.type())
        && isMoment(cast.operand().type())) {
      Scalar inner = uncut(cast.operand());
      return cast.type().kind() != SqlType.Kind.DATE || aligned(inner, "day") ? inner : value;
    } else if (isCall(value, "date_trunc") && value.operands().size() == 2) {
      Scalar inner = uncut(value.operands().get(1));
      return aligned(inner, field(value)) ? inner : value;
    }
    return value;
  }

  private static boolean aligned(Scalar moment, String unit) {
    return (moment.type().kind() == SqlType.Kind.DATE && nests("day", unit, true))
        || of(moment).filter(bucket -> nests(bucket.unit, unit, true)).isPresent();
  }

  /** Whether each first unit is made of whole second ones, or else the reverse. */
  private static boolean nests(String first, String second, boolean coarser) {
    int fine = UNITS.indexOf(coarser ? second : first);
    String coarse = coarser ? first : second;
    return first.equals(second)
        || (fine >= 0 && fine <= UNITS.indexOf(coarse.equals("week") ? "day" : coarse));
  }

  static boolean isField(Scalar value) {
    return (isCall(value, "extract") || isCall(value, "date_part"))
        && isMoment(value.operands().get(1).type());
  }

  static String field(Scalar call) {
    return call.operands().get(0) instanceof Scalar.Literal literal
            && literal.value() instanceof Datum.Text text
        ? text.value()
        : "";
  }

  /** The moment whose field a call extracts, without the truncations that leave the field alone. */
  static Scalar source(Scalar call) {
    String field = field(call);
    return within(
        call.operands().get(1),
        field.matches("dow|isodow|doy|isoyear")
            ? "day"
            : field.matches("decade|century") ? "year" : field);
  }

  private static Scalar within(Scalar moment, String unit) {
    return of(moment)
        .filter(bucket -> nests(bucket.unit, unit, false))
        .map(bucket -> within(bucket.moment, unit))
        .orElse(uncut(moment));
  }

  static Optional<TimeBucket> of(Scalar written) {
    if (written instanceof Scalar.Cast cast
        && !isMoment(cast.type())
        && isField(cast.operand())
        && !cast.type().isString()) {
      return of(cast.operand());
    }
    Scalar value = uncut(written);
    if (value instanceof Scalar.Cast cast
        && isMoment(cast.type())
        && isMoment(cast.operand().type())) {
      return Optional.of(new TimeBucket("day", within(cast.operand(), "day"), false));
    } else if (isCall(value, "date_trunc")
        && value.operands().size() == 2
        && isMoment(value.type())
        && nests(field(value), "second", true)) {
      return Optional.of(
          new TimeBucket(field(value), within(value.operands().get(1), field(value)), false));
    } else if (isField(value) && field(value).equals("year")) {
      return Optional.of(new TimeBucket("year", source(value), true));
    }
    return Optional.empty();
  }

  static LocalDateTime time(BigDecimal micros) {
    require(micros.abs().compareTo(BigDecimal.valueOf(1e18)) < 0);
    return EPOCH.plus(micros.longValue(), ChronoUnit.MICROS);
  }

  static BigDecimal micros(LocalDateTime time) {
    return BigDecimal.valueOf(time.toEpochSecond(ZoneOffset.UTC))
        .movePointRight(6)
        .add(BigDecimal.valueOf(time.get(ChronoField.MICRO_OF_SECOND)));
  }

  /** The value of the bucket that is some steps after that of a moment. */
  BigDecimal at(BigDecimal micros, int steps) {
    LocalDateTime time = time(micros);
    LocalDateTime day = time.truncatedTo(ChronoUnit.DAYS);
    LocalDateTime start =
        switch (unit) {
          case "second" -> time.truncatedTo(ChronoUnit.SECONDS).plusSeconds(steps);
          case "minute" -> time.truncatedTo(ChronoUnit.MINUTES).plusMinutes(steps);
          case "hour" -> time.truncatedTo(ChronoUnit.HOURS).plusHours(steps);
          case "day" -> day.plusDays(steps);
          case "week" -> day.with(DayOfWeek.MONDAY).plusWeeks(steps);
          case "month" -> day.withDayOfMonth(1).plusMonths(steps);
          case "quarter" -> day.with(IsoFields.DAY_OF_QUARTER, 1).plusMonths(3L * steps);
          default -> day.withDayOfYear(1).plusYears(steps);
        };
    return ordinal ? BigDecimal.valueOf(start.getYear()) : micros(start);
  }

  /** The first moment whose bucket is above a value, or else at least that value. */
  BigDecimal reaches(BigDecimal value, boolean above) {
    if (ordinal) {
      require(value.abs().compareTo(BigDecimal.valueOf(20_000)) < 0);
      int year =
          above
              ? value.setScale(0, RoundingMode.FLOOR).intValue() + 1
              : value.setScale(0, RoundingMode.CEILING).intValue();
      return micros(LocalDate.of(year, 1, 1).atStartOfDay());
    }
    return at(above ? value : value.subtract(BigDecimal.ONE), 1);
  }

  /** A literal to compare with a moment of some type. */
  static Scalar literal(BigDecimal micros, SqlType type) {
    return type.kind() != SqlType.Kind.TIMESTAMP && micros.remainder(DAY).signum() == 0
        ? new Scalar.Literal(new Datum.Exact(micros.divide(DAY).setScale(0)), SqlType.DATE)
        : new Scalar.Literal(new Datum.Exact(micros.setScale(0)), SqlType.TIMESTAMP);
  }

  /** A guess at how many buckets there are, which is larger for a finer unit. */
  double spread() {
    return unit.equals("week") ? 16 : 14 + 3.0 * (4 - UNITS.indexOf(unit));
  }

  /** The moment that a call formats, without the truncations that its format does not show. */
  static Optional<Scalar> formatted(Scalar call) {
    if (isCall(call, "to_char")
        && isMoment(call.operands().get(0).type())
        && call.operands().get(1) instanceof Scalar.Literal literal
        && literal.value() instanceof Datum.Text format
        && format.value().matches("(YYYY|MM|Mon|Q|DD|[-/.,: ])*")) {
      String text = format.value();
      return Optional.of(
          within(
              call.operands().get(0),
              text.contains("D")
                  ? "day"
                  : text.contains("M") ? "month" : text.contains("Q") ? "quarter" : "year"));
    }
    return Optional.empty();
  }

  /** The left side of a comparison, without a truncation that the right side's makes needless. */
  static Scalar compared(Scalar.Comparison test) {
    boolean halfOpen =
        test.comparator() == Scalar.Comparator.AT_LEAST
            || test.comparator() == Scalar.Comparator.LESS;
    return of(test.left())
        .filter(bucket -> halfOpen && !bucket.ordinal && aligned(uncut(test.right()), bucket.unit))
        .map(TimeBucket::moment)
        .orElse(test.left());
  }
}
