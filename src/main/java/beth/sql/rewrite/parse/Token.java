package beth.sql.rewrite.parse;

import beth.sql.rewrite.plan.Identifier;
import java.util.Locale;

/**
 * A token of SQL text.
 *
 * @param text its content, without quotes or escapes
 * @param from the offset of its first character
 * @param to the offset after its last
 */
record Token(Sort sort, String text, int from, int to) {
  enum Sort {
    WORD,
    QUOTED_NAME,
    STRING,
    NUMBER,
    /** One character of punctuation. */
    SYMBOL
  }

  /** A word in lower case, or a symbol. Any other token is no keyword, and gives nothing. */
  String keyword() {
    return sort == Sort.WORD || sort == Sort.SYMBOL ? text.toLowerCase(Locale.ROOT) : "";
  }

  boolean is(String keyword) {
    return keyword().equals(keyword);
  }

  boolean isName() {
    return sort == Sort.WORD || sort == Sort.QUOTED_NAME;
  }

  Identifier name() {
    return new Identifier(text, sort != Sort.WORD);
  }
}
