package beth.rewrite.refute;

import beth.sql.Datum;
import beth.sql.SqlType;
import beth.sql.eval.RegularExpression;
import beth.sql.eval.SqlValues;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The values of a type that are worth trying. Every one fits a column of that type. */
final class NearbyValues {
  private static final long DAY = SqlValues.DAY;
  private static final long SECOND = 1_000_000;
  private static final long HOUR = 3600 * SECOND;
  private static final long START = LocalDate.of(2024, 1, 1).toEpochDay() * DAY;
  private static final Pattern MONTH =
      Pattern.compile("([12]\\d{3})(?:-?(0[1-9]|1[0-2]))?(?:-?(0[1-9]|1\\d|2[0-8]))?.*");

  private NearbyValues() {}

  static boolean isNumber(SqlType type) {
    return type.isExactNumber() || type.kind() == SqlType.Kind.FLOAT;
  }

  private static boolean isMoment(SqlType type) {
    SqlType.Kind kind = type.kind();
    return kind == SqlType.Kind.DATE
        || kind == SqlType.Kind.TIMESTAMP
        || kind == SqlType.Kind.TIMESTAMPTZ;
  }

  /** Whether the values of one type mean the same in another. */
  static boolean alike(SqlType left, SqlType right) {
    return left.isString()
        ? right.isString()
        : left.isExactNumber()
            ? right.isExactNumber()
            : left.kind() == right.kind()
                && (left.kind() != SqlType.Kind.OTHER || left.name().equals(right.name()));
  }

  /** The amount of a number, if the value is one. */
  static Optional<BigDecimal> amount(Datum value, SqlType type) {
    if (value instanceof Datum.Real real && Double.isFinite(real.value())) {
      return Optional.of(BigDecimal.valueOf(real.value()));
    }
    return value instanceof Datum.Exact exact && type.isExactNumber()
        ? Optional.of(exact.value())
        : Optional.empty();
  }

  /** A number, rounded down to what a type holds. */
  static Optional<Datum> number(BigDecimal amount, SqlType type) {
    if (type.kind() == SqlType.Kind.FLOAT) {
      return SqlValues.stored(
          new Datum.Real(type.size() == 32 ? amount.floatValue() : amount.doubleValue()), type);
    }
    int scale = type.kind() == SqlType.Kind.INTEGER ? 0 : type.scale();
    // Equal numbers get one spelling, or the engine could show either.
    int shown = scale == SqlType.FREE ? Math.max(0, amount.stripTrailingZeros().scale()) : scale;
    return SqlValues.stored(new Datum.Exact(amount.setScale(shown, RoundingMode.FLOOR)), type);
  }

  /** Values that commonly make a difference, whatever the constants of a query. */
  static List<Datum> special(SqlType type) {
    Stream<Optional<Datum>> values;
    if (isNumber(type)) {
      values =
          Stream.of("0", "0", "0", "4", "6", "-1", "-2", "0.5", "1.25", "10")
              .map(n -> number(new BigDecimal(n), type));
    } else if (isMoment(type)) {
      values =
          LongStream.of(
                  SECOND,
                  HOUR / 2,
                  HOUR,
                  13 * HOUR,
                  -DAY,
                  6 * DAY,
                  7 * DAY,
                  30 * DAY,
                  31 * DAY,
                  91 * DAY,
                  365 * DAY,
                  366 * DAY,
                  -9000 * DAY,
                  5000 * DAY)
              .mapToObj(offset -> moment(START + offset, type));
    } else if (type.isString()) {
      values = Stream.of("A", "", "ab", "ba", "abcd", " a", "1").map(text -> text(text, type));
    } else {
      values =
          IntStream.range(0, Math.max(5, type.labels().size()))
              .mapToObj(n -> Optional.of(SqlValues.nth(type, n)));
    }
    return values.flatMap(Optional::stream).toList();
  }

  /** The values on which a comparison with a constant, or a function of it, may turn. */
  static List<Datum> around(Datum constant, SqlType from, SqlType to) {
    Optional<BigDecimal> amount =
        constant instanceof Datum.Text text && text.value().matches("-?\\d{1,9}")
            ? Optional.of(new BigDecimal(text.value()))
            : amount(constant, from);
    Stream<Optional<Datum>> values;
    if (isNumber(to)) {
      values = amount.stream().flatMap(center -> numbers(center, to)).map(n -> number(n, to));
    } else if (isMoment(to)) {
      long unit = to.kind() == SqlType.Kind.DATE ? DAY : SECOND;
      values =
          moments(constant, from, amount)
              .flatMap(
                  t ->
                      LongStream.of(
                          t,
                          t,
                          t - unit,
                          t + unit,
                          t - unit / 2,
                          t + unit / 2,
                          t - 2 * DAY,
                          t + 2 * DAY))
              .mapToObj(t -> moment(t, to));
    } else if (SqlValues.asString(to).isString()) {
      values = texts(constant, amount).map(text -> text(text, to));
    } else if (alike(from, to)) {
      values = IntStream.of(0, 1, -1).mapToObj(steps -> moved(constant, to, steps));
    } else {
      values = Stream.empty();
    }
    return values.flatMap(Optional::stream).toList();
  }

  private static Stream<BigDecimal> numbers(BigDecimal center, SqlType type) {
    BigDecimal half = new BigDecimal("0.5");
    int digits = center.stripTrailingZeros().scale();
    BigDecimal unit =
        type.kind() == SqlType.Kind.INTEGER || type.scale() != SqlType.FREE
            ? BigDecimal.ONE.movePointLeft(Math.max(0, type.scale()))
            : half.movePointLeft(Math.max(0, digits));
    return Stream.of(
        center,
        center,
        center.add(unit),
        center.subtract(unit),
        center.add(BigDecimal.ONE),
        center.subtract(BigDecimal.ONE),
        center.multiply(half).add(unit),
        center.add(center));
  }

  /** A number may stand for any field of a date, and a string for its start. */
  private static LongStream moments(Datum constant, SqlType from, Optional<BigDecimal> amount) {
    Matcher month =
        MONTH.matcher(
            constant instanceof Datum.Text text
                ? text.value()
                : amount.map(BigDecimal::toPlainString).orElse(""));
    if (constant instanceof Datum.Exact exact && isMoment(from)) {
      return LongStream.of(
          exact.value().longValue() * (from.kind() == SqlType.Kind.DATE ? DAY : 1));
    } else if (constant instanceof Datum.Interval span) {
      return LongStream.of(START + (span.months() * 31L + span.days()) * DAY + span.microseconds());
    } else if (month.matches()) {
      int[] fields =
          IntStream.of(1, 2, 3)
              .map(i -> Integer.parseInt(Objects.requireNonNullElse(month.group(i), "1")))
              .toArray();
      LocalDate day = LocalDate.of(fields[0], fields[1], fields[2]);
      return Stream.of(day, month.group(2) == null ? day.plusYears(1) : day.plusMonths(1))
          .mapToLong(d -> d.toEpochDay() * DAY);
    }
    return amount.stream()
        .mapToLong(BigDecimal::longValue)
        .filter(n -> n >= 0 && n < 4000)
        .flatMap(n -> LongStream.of(n * HOUR, n * DAY, (n - 1) * 31 * DAY, (n - 1) * 92 * DAY))
        .map(offset -> START + offset);
  }

  /** A string may be a pattern, and a number a length. */
  private static Stream<String> texts(Datum constant, Optional<BigDecimal> amount) {
    if (constant instanceof Datum.Text text) {
      String given = text.value();
      String bare = given.replaceAll("^\\^|\\$$|\\.\\*|[%\\\\]", "");
      return Stream.of(
          RegularExpression.instance(given).orElse(bare),
          RegularExpression.instance(given).orElse(bare),
          bare,
          given.replace('%', 'a'),
          given.replaceAll("(?<!\\\\)[%_]", "b").replaceAll("\\\\(.)", "$1"),
          bare + "a",
          "a" + bare,
          bare.toUpperCase(Locale.ROOT),
          bare.toLowerCase(Locale.ROOT),
          bare.replaceFirst(".$", ""));
    }
    return amount.stream()
        .map(BigDecimal::intValue)
        .filter(n -> n >= 0 && n < 300)
        .flatMap(
            n -> Stream.of(n.toString(), "a".repeat(n), "a".repeat(n) + "a", "a".repeat(n) + "b"));
  }

  private static Optional<Datum> text(String text, SqlType type) {
    return SqlValues.stored(new Datum.Text(text), type);
  }

  private static Optional<Datum> moment(long micros, SqlType type) {
    return SqlValues.stored(
        Datum.of(type.kind() == SqlType.Kind.DATE ? Math.floorDiv(micros, DAY) : micros), type);
  }

  /** A value some steps further on, which is likely to pass the same filters. */
  static Optional<Datum> moved(Datum value, SqlType type, int steps) {
    Optional<BigDecimal> amount = amount(value, type);
    if (amount.isPresent()) {
      return number(amount.get().add(BigDecimal.valueOf(steps)), type);
    } else if (value instanceof Datum.Exact point) {
      long unit = type.kind() == SqlType.Kind.DATE ? 1 : 60 * SECOND;
      return SqlValues.stored(Datum.of(point.value().longValue() + steps * unit), type);
    } else if (value instanceof Datum.Interval span) {
      return Optional.of(
          new Datum.Interval(span.months(), span.days(), span.microseconds() + steps * HOUR));
    }
    Datum plain = SqlValues.nth(SqlValues.asString(type), Math.abs(steps));
    if (steps == 0 && !value.isNull()) {
      return SqlValues.stored(value, type);
    } else if (SqlValues.asString(type).isString()
        && value instanceof Datum.Text text
        && text.value().strip().length() > 2) {
      // A code keeps its length, and a word grows.
      String old = text.value().strip();
      int digit = Character.digit(old.charAt(old.length() - 1), 10);
      String next =
          digit >= 0 && Math.abs(steps) < 10
              ? old.substring(0, old.length() - 1) + Math.floorMod(digit + steps, 10)
              : old + SqlValues.show(plain, type).strip();
      return text(next, type).or(() -> Optional.of(plain));
    }
    return Optional.of(plain);
  }
}
