package beth.compile;

import beth.nrc.Value;

/**
 * Holds both kinds of atom in one SQL text column, so that 1 and "1" stay apart and both sort as
 * they should. An integer is a mark and its {@link NumberCode}. A string is itself, escaped in the
 * rare case that it starts like a mark.
 */
public final class AtomCode {
  private static final char INTEGER = 1;
  private static final char ESCAPE = 2;

  private AtomCode() {}

  public static String encode(Value atom) {
    if (atom instanceof Value.Text text) {
      return text.text().isEmpty() || text.text().charAt(0) <= ESCAPE
          ? ESCAPE + text.text()
          : text.text();
    }
    return INTEGER + NumberCode.encode(atom.decimal());
  }

  public static Value decode(String code) {
    if (code.charAt(0) > ESCAPE) {
      return new Value.Text(code);
    }
    return code.charAt(0) == INTEGER
        ? Value.number(NumberCode.decode(code.substring(1)))
        : new Value.Text(code.substring(1));
  }

  /** {@link #encode} in SQL. */
  public static String encodeInteger(String integer) {
    return "(chr(1) || " + NumberCode.of(integer) + ")";
  }

  public static String encodeString(String text) {
    return "CASE WHEN %1$s < chr(3) THEN chr(2) || %1$s ELSE %1$s END".formatted(text);
  }

  /** The digits of an integer, and null for a string. */
  public static String decodeInteger(String code) {
    return "CASE WHEN starts_with(%s, chr(1)) THEN %s END"
        .formatted(code, NumberCode.digits("substring(" + code + ", 2)"));
  }

  public static String decodeString(String code) {
    return "CASE WHEN starts_with(%1$s, chr(2)) THEN substring(%1$s, 2) WHEN %1$s >= chr(3) THEN %1$s END"
        .formatted(code);
  }
}
