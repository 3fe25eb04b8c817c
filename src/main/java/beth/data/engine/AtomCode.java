package beth.data.engine;

import beth.nrc.Value;
import java.math.BigInteger;

/**
 * Holds both kinds of atom in one SQL text column, so that 1 and "1" stay apart. An integer is a
 * mark, a character for its length, and its digits, which puts natural numbers in order. A string
 * is itself, escaped in the rare case that it starts like a mark.
 */
final class AtomCode {
  private static final char INTEGER = 1;
  private static final char ESCAPE = 2;

  private AtomCode() {}

  static String encode(Value atom) {
    if (atom instanceof Value.Text text) {
      return !text.text().isEmpty() && text.text().charAt(0) <= ESCAPE
          ? ESCAPE + text.text()
          : text.text();
    }
    String digits = ((Value.Int) atom).number().toString();
    return String.valueOf(INTEGER) + (char) ('@' + digits.length()) + digits;
  }

  static Value decode(String code) {
    if (code.isEmpty() || code.charAt(0) > ESCAPE) {
      return new Value.Text(code);
    }
    return code.charAt(0) == INTEGER
        ? new Value.Int(new BigInteger(code.substring(2)))
        : new Value.Text(code.substring(1));
  }

  /** {@link #encode} in SQL, for the decimal text of an integer. */
  static String encodeInteger(String digits) {
    return "(chr(1) || chr(CAST(64 + length(%1$s) AS INTEGER)) || %1$s)".formatted(digits);
  }

  static String encodeString(String text) {
    return "CASE WHEN %1$s <> '' AND %1$s < chr(3) THEN chr(2) || %1$s ELSE %1$s END"
        .formatted(text);
  }

  static String isInteger(String code) {
    return "starts_with(" + code + ", chr(1))";
  }

  /** The integer, or null if it has more than 64 bits. */
  static String decodeInteger(String code) {
    return "TRY_CAST(substring(" + code + ", 3) AS BIGINT)";
  }

  static String decodeString(String code) {
    return "CASE WHEN starts_with(%1$s, chr(2)) THEN substring(%1$s, 2) ELSE %1$s END"
        .formatted(code);
  }
}
