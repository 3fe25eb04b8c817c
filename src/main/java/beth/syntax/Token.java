package beth.syntax;

/**
 * A token.
 *
 * @param text without quotes or escapes; for a mathematical symbol, its ASCII form
 */
record Token(Kind kind, String text, Span span) {
  /** Keywords are words, and only the parser tells them from names. */
  enum Kind {
    WORD,
    QUOTED,
    NUMBER,
    STRING,
    SYMBOL,
    END
  }

  /** Whether this is the given keyword or symbol. */
  boolean is(String fixed) {
    return (kind == Kind.WORD || kind == Kind.SYMBOL) && text.equals(fixed);
  }

  boolean isName() {
    return kind == Kind.QUOTED || (kind == Kind.WORD && !Words.RESERVED.contains(text));
  }

  boolean isLabel() {
    return kind == Kind.QUOTED || kind == Kind.WORD || (kind == Kind.NUMBER && !text.contains("."));
  }

  /** Whether this is a number with a sign. After an operand, as in {@code n -1}, it subtracts. */
  boolean isNegative() {
    return kind == Kind.NUMBER && text.startsWith("-");
  }

  boolean startsStatement() {
    return kind == Kind.WORD && Words.STATEMENTS.contains(text);
  }
}
