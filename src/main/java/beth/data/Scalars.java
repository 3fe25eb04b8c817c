package beth.data;

import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Value;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Locale;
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
          "[\\s\\p{Z}]*+([+\\-−]?(?=\\.?[0-9])[0-9]{0,500}(?:\\.[0-9]{0,500})?(?:[eE][+-]?[0-9]{1,3})?)[\\s\\p{Z}]*+");

  private Scalars() {}

  /** Sets and records are written as JSON. */
  static Value parse(String text, Type type, Atoms atoms) {
    if (type == AtomType.STRING) {
      return new Value.Text(text);
    } else if (type == AtomType.ATOM) {
      return atoms.ofText(text);
    } else if (type == AtomType.INT) {
      boolean plain = text.length() <= LONG_DIGITS && Atoms.isNumeral(text);
      return plain ? Value.Int.of(Long.parseLong(text)) : integer(text);
    } else if (type == AtomType.NUMBER) {
      return number(text);
    } else if (!type.isBool()) {
      return JsonReader.parse(text, type, atoms);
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
    }
    return Value.number(new BigDecimal(matcher.group(1).replace('−', '-')));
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
      throw new Fault(Fault.quote(number.toString()) + " passes the limit of 64 bits for an Int");
    }
    return new Value.Int(number);
  }
}
