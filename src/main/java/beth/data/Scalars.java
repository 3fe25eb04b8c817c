package beth.data;

import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Value;
import beth.nrc.Values;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a value from bare text: a cell of a table, or a word of the command line. */
final class Scalars {
  /** Any number of this many digits fits in 64 bits. */
  private static final int LONG_DIGITS = 18;

  /** Tools that hold integers as floating point write 5.0, but 5.000 may be five thousand. */
  private static final Pattern INTEGER =
      Pattern.compile("[\\s\\p{Z}]*+([+\\-−]?)([0-9]{1,100})(?:[.,]00?)?[\\s\\p{Z}]*+");

  private static final Pattern GROUPED = Pattern.compile("[+-]?[0-9]{1,3}[.,'’\\p{Z}][0-9]{3}.*");

  private static final Pattern SCIENTIFIC =
      Pattern.compile("[+-]?[0-9](\\.[0-9]{1,30})?[eE]\\+?[0-9]{1,2}");

  private static final Pattern DECIMAL =
      Pattern.compile(
          "[\\s\\p{Z}]*+([+\\-−]?(?=\\.?[0-9])[0-9]*+(?:\\.[0-9]*+)?(?:[eE][+-]?[0-9]++)?)[\\s\\p{Z}]*+");

  private static final Pattern VAST = Pattern.compile("[eE][+-]?0*+[0-9]{4}");

  /** The year comes first, as in any other order the day and the month can be confused. */
  private static final Pattern TIME =
      Pattern.compile(
          "([+-]?[0-9]{4,9})[-/]([0-9]{2})[-/]([0-9]{2})(?:[Tt ]([0-9:.]++)"
              + " ?(?:[Zz]|UTC|([+-][0-9]{2}):?([0-9]{2})?)?)?");

  private Scalars() {}

  /** Whether any text is a value of the type as it stands. */
  static boolean isText(Type type) {
    return type == AtomType.STRING || type == AtomType.ATOM;
  }

  /** Whether text needs JSON's quotes in a field that may be null as well as missing. */
  static boolean needsQuotes(String text) {
    return text.equals("null") || text.startsWith("\"");
  }

  /** Collections, records and {@code Json} are written as JSON. */
  static Value parse(String text, Site site, Atoms atoms) {
    Type type = site.type;
    if (type instanceof Type.OptionalType) {
      Type inner = type.element();
      if (text.isEmpty() && !isText(inner instanceof Type.OptionalType ? inner.element() : inner)) {
        return Values.NULL;
      } else if (inner == AtomType.JSON
          || (inner instanceof Type.OptionalType && needsQuotes(text))) {
        return JsonReader.parse(text, site, atoms);
      }
      return Values.some(parse(text, site.part(Site.ANY), atoms));
    } else if (type.isTime()) {
      return time(text, site);
    } else if (type == AtomType.STRING) {
      return new Value.Text(text);
    } else if (type == AtomType.ATOM) {
      return atoms.ofText(text);
    } else if (type == AtomType.INT) {
      boolean plain = text.length() <= LONG_DIGITS && Atoms.isNumeral(text);
      return plain ? Value.Int.of(Long.parseLong(text)) : integer(text);
    } else if (type == AtomType.NUMBER) {
      return number(text);
    } else if (!type.isBool()) {
      return JsonReader.parse(text, site, atoms);
    }
    return switch (text.strip().toLowerCase(Locale.ROOT)) {
      case "true", "t", "yes", "y", "1" -> Value.SetValue.TRUE;
      case "false", "f", "no", "n", "0" -> Value.SetValue.EMPTY;
      default -> throw new Fault("expected true or false, found " + Fault.quote(text));
    };
  }

  /** Exactly the number written. A comma is refused, as it may mark thousands or a fraction. */
  static Value number(String text) {
    Matcher matcher = DECIMAL.matcher(text);
    if (!matcher.matches()) {
      throw new Fault(
          text.matches(".*[0-9][,'’\\p{Z}][0-9].*")
              ? Fault.quote(text)
                  + " has a separator; write digits alone, with a point before a fraction"
              : "expected a number, found " + Fault.quote(text));
    } else if (!isModerate(text)) {
      throw new Fault(
          "expected a number with an exponent below 1000, found "
              + Fault.quote(text)
              + "; Json keeps any");
    }
    return Value.number(new BigDecimal(matcher.group(1).replace('−', '-')));
  }

  /** Whether a number can be written out without its exponent. */
  static boolean isModerate(String number) {
    return (number.indexOf('e') < 0 && number.indexOf('E') < 0) || !VAST.matcher(number).find();
  }

  /** A date or a timestamp. A time without a zone is in UTC, and a date stands for its midnight. */
  static Value time(String text, Site site) {
    Matcher parts = TIME.matcher(text.strip());
    Optional<Value> time = Optional.empty();
    if (parts.matches()) {
      String day = parts.group(1) + "-" + parts.group(2) + "-" + parts.group(3);
      String clock = Objects.requireNonNullElse(parts.group(4), "00:00");
      String zone =
          parts.group(5) == null
              ? "+00:00"
              : parts.group(5) + ":" + Objects.requireNonNullElse(parts.group(6), "00");
      boolean utc = zone.endsWith("00:00");
      if (site.type == AtomType.TIMESTAMP) {
        time = Values.parse(day + "T" + clock + zone, site.type);
        site.zones += utc ? 0 : 1;
      } else if (utc && clock.chars().noneMatch(c -> c >= '1' && c <= '9')) {
        time = Values.parse(day, site.type);
      }
    }
    String wanted =
        site.type == AtomType.DATE
            ? "a date such as 2024-12-31"
            : "a time such as 2024-12-31T23:59:00Z";
    return time.orElseThrow(() -> new Fault("expected " + wanted + ", found " + Fault.quote(text)));
  }

  private static Value integer(String text) {
    Matcher matcher = INTEGER.matcher(text);
    if (matcher.matches()) {
      BigInteger size = new BigInteger(matcher.group(2));
      return bounded(
          matcher.group(1).isEmpty() || matcher.group(1).equals("+") ? size : size.negate());
    } else if (SCIENTIFIC.matcher(text.strip()).matches()) {
      BigDecimal number = new BigDecimal(text.strip());
      if (number.scale() < 0) {
        throw new Fault(Fault.quote(text) + " may have been rounded; write every digit");
      } else if (number.stripTrailingZeros().scale() <= 0) {
        return bounded(number.toBigInteger());
      }
    }
    throw new Fault(
        GROUPED.matcher(text.strip()).matches()
            ? Fault.quote(text)
                + " has a separator, of thousands or of a fraction; write digits alone"
            : "expected an integer, found " + Fault.quote(text));
  }

  static Value bounded(BigInteger number) {
    if (number.bitLength() >= Long.SIZE) {
      throw new Fault(
          Fault.quote(number.toString())
              + " passes the limit of 64 bits for an Int; a Number has none");
    }
    return new Value.Int(number);
  }
}
