package beth.data;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/**
 * What a text file does not say about itself.
 *
 * @param codePage the encoding of those files that are not Unicode
 * @param guarded whether cells that look like formulas have an apostrophe before them
 */
public record TextOptions(Charset codePage, Header header, Quotes quotes, boolean guarded) {
  /** Unicode files whose columns are named. */
  public static final TextOptions DEFAULT =
      new TextOptions(StandardCharsets.UTF_8, Header.NAMES, Quotes.AUTO, false);

  /** What a double quote at the start of a cell means. */
  public enum Quotes {
    /** As in CSV, but between tabs whatever gives a well-formed table. */
    AUTO,
    /** It encloses the cell, as in CSV. */
    CSV,
    /** It is text. */
    NONE
  }
}
