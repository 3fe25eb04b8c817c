package beth.sql.rewrite.plan;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoField;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** A family of SQL types whose values can be compared with each other, exactly. */
public enum Kind {
  /** The type of a bare NULL. */
  UNKNOWN,
  /** Integers and decimals. */
  NUMBER,
  /** Single precision. Engines disagree on how it meets double precision. */
  REAL,
  DOUBLE,
  DATE,
  TIME,
  TIMESTAMP,
  /** A timestamp with a time zone. What a literal means depends on the session, so it has none. */
  INSTANT,
  TEXT,
  BOOLEAN,
  /** A type of which only equality is known. */
  OTHER;

  /** The most digits before the point of a number. */
  public static final int LITERAL_DIGITS = 38;

  private static final Pattern NUMERAL =
      Pattern.compile("[+-]?(\\d{1,100}\\.?\\d{0,100}|\\.\\d{1,100})([eE][+-]?\\d{1,2})?");
  private static final String DAY = "\\d{4}-\\d\\d-\\d\\d";

  public boolean hasOrder() {
    return this != BOOLEAN && this != OTHER;
  }

  /** Whether values are written without quotes. */
  public boolean isBare() {
    return isNumeric() || this == BOOLEAN;
  }

  public boolean isNumeric() {
    return this == NUMBER || this == REAL || this == DOUBLE;
  }

  /** The value of a literal's text, if every engine reads it alike. */
  public Optional<Datum> parse(String text) {
    try {
      return switch (this) {
        case TEXT -> Optional.of(new Datum.Word(text));
        case NUMBER -> numeral(text);
        case REAL, DOUBLE -> numeral(text).filter(this::survivesRounding);
        case BOOLEAN -> truth(text);
        case DATE ->
            text.matches(DAY) ? point(LocalDate.parse(text).toEpochDay(), 0) : Optional.empty();
        case TIME -> clock(LocalDate.EPOCH.atTime(LocalTime.parse(text)));
        case TIMESTAMP ->
            text.matches(DAY + "([ T].*)?")
                ? clock(LocalDateTime.parse(text.length() == 10 ? text + "T00:00" : iso(text)))
                : Optional.empty();
        case UNKNOWN, INSTANT, OTHER -> Optional.empty();
      };
    } catch (DateTimeParseException e) {
      return Optional.empty();
    }
  }

  private static Optional<Datum> numeral(String text) {
    return NUMERAL.matcher(text).matches()
        ? Optional.of(new BigDecimal(text))
            .filter(number -> number.precision() - number.scale() <= LITERAL_DIGITS)
            .map(Datum.Point::new)
        : Optional.empty();
  }

  /** Whether no other such decimal rounds to the same floating-point number. */
  private boolean survivesRounding(Datum datum) {
    return datum.number().precision() <= (this == REAL ? 6 : 15)
        && Math.abs(datum.number().scale()) < 30;
  }

  private static Optional<Datum> truth(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "1" -> Optional.of(Datum.Word.TRUE);
      case "false", "0" -> Optional.of(Datum.Word.FALSE);
      default -> Optional.empty();
    };
  }

  private static String iso(String timestamp) {
    return timestamp.replace(' ', 'T');
  }

  /** Engines round below a microsecond. */
  private static Optional<Datum> clock(LocalDateTime time) {
    int nanos = time.get(ChronoField.NANO_OF_SECOND);
    return nanos % 1000 == 0 ? point(time.toEpochSecond(ZoneOffset.UTC), nanos) : Optional.empty();
  }

  private static Optional<Datum> point(long whole, int nanos) {
    return Optional.of(
        new Datum.Point(BigDecimal.valueOf(nanos, 9).add(BigDecimal.valueOf(whole))));
  }

  /** The usual text of a value, without quotes. */
  public String format(Datum datum) {
    return switch (this) {
      case DATE -> LocalDate.ofEpochDay(datum.number().longValueExact()).toString();
      case TIME -> DateTimeFormatter.ISO_LOCAL_TIME.format(dateTime(datum));
      case TIMESTAMP, INSTANT ->
          DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(dateTime(datum)).replace('T', ' ');
      default -> datum.toString();
    };
  }

  private static LocalDateTime dateTime(Datum datum) {
    BigDecimal seconds = datum.number().setScale(0, RoundingMode.FLOOR);
    int nanos = datum.number().subtract(seconds).movePointRight(9).intValue();
    return LocalDateTime.ofEpochSecond(seconds.longValueExact(), nanos, ZoneOffset.UTC);
  }
}
