package beth.data;

import beth.nrc.Value;
import java.math.BigInteger;

/**
 * Decides whether digits in CSV or on the command line are an integer or a string, where the type
 * is {@code Atom} and allows both. They follow the typed inputs, which are read first, because a
 * join of 1 with "1" would find nothing and say nothing.
 */
public final class Atoms {
  /** The most digits of an integer atom. */
  private static final int LONGEST = 1000;

  private boolean integers;
  private boolean numerals;

  /** Notes an atom of a format that tells integers from strings. */
  public void saw(Value atom) {
    if (atom instanceof Value.Text text) {
      numerals = numerals || isNumeral(text.text());
    } else {
      integers = true;
    }
  }

  /** The atom that bare text stands for. */
  Value ofText(String text) {
    if (!integers || !isNumeral(text)) {
      return new Value.Text(text);
    } else if (numerals) {
      throw new Fault(
          Fault.quote(text)
              + " may be an integer or a string, as the other inputs hold atoms of both kinds;"
              + " give this input as JSON, or declare the field Int or String");
    }
    return new Value.Int(new BigInteger(text));
  }

  /** Whether the text is exactly how an integer is written. */
  static boolean isNumeral(String text) {
    int first = text.startsWith("-") ? 1 : 0;
    for (int i = first; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return text.length() > first
        && text.length() <= LONGEST
        && (text.charAt(first) != '0' || text.equals("0"));
  }
}
