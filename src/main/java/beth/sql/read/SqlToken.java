package beth.sql.read;

import beth.sql.Identifier;

/**
 * A token of SQL text.
 *
 * @param text its content, without quotes or escapes
 * @param keyword a word in lower case, or a symbol; empty for any other token
 * @param from the offset of its first character
 * @param to the offset after its last
 */
public record SqlToken(Kind kind, String text, String keyword, int from, int to) {
  /** The sorts of token. */
  public enum Kind {
    WORD,
    QUOTED_NAME,
    STRING,
    /** A string of bits or bytes, or one with Unicode escapes, as it was written. */
    ENCODED,
    NUMBER,
    /** {@code $1} or {@code ?1}, whose text is the number. A lone {@code ?} is a symbol. */
    PARAMETER,
    /** An operator or a punctuation mark. */
    SYMBOL,
    END
  }

  public boolean is(String word) {
    return keyword.equals(word);
  }

  public boolean isName() {
    return kind == Kind.WORD || kind == Kind.QUOTED_NAME;
  }

  public Identifier name() {
    return new Identifier(text, kind != Kind.WORD);
  }
}
