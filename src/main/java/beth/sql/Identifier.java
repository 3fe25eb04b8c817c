package beth.sql;

import java.util.Locale;

/**
 * A name as it was declared. Which spellings refer to it is the reader's concern.
 *
 * @param text without its quotes
 */
public record Identifier(String text, boolean quoted) {
  public static Identifier of(String text) {
    return new Identifier(text, false);
  }

  /** The text in lower case, for choosing a new name that cannot be taken for this one. */
  public String folded() {
    return text.toLowerCase(Locale.ROOT);
  }

  @Override
  public String toString() {
    return text;
  }
}
