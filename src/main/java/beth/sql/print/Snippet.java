package beth.sql.print;

import java.util.List;
import java.util.stream.Collectors;

/** The text of an expression, and how tightly its outermost operator binds. */
record Snippet(String text, Precedence precedence) {
  /**
   * Stands for the end of a line until the text is complete, so that indenting never touches a line
   * break inside a string or a name.
   */
  static final String BREAK = "\0";

  /** Loosest first. */
  enum Precedence {
    OR,
    AND,
    NOT,
    COMPARISON,
    /** Operators such as {@code ||}, whose rank among the arithmetic ones varies by engine. */
    OTHER,
    SUM,
    PRODUCT,
    SIGN,
    ATOM
  }

  static Snippet atom(String text) {
    return new Snippet(text, Precedence.ATOM);
  }

  /** The text, in parentheses unless it binds at least this tightly. */
  String atLeast(Precedence least) {
    return precedence.compareTo(least) >= 0 ? text : "(" + text + ")";
  }

  /** The text, in parentheses unless it binds more tightly than this. */
  String above(Precedence operator) {
    return precedence.compareTo(operator) > 0 ? text : "(" + text + ")";
  }

  static String commas(List<Snippet> items) {
    return items.stream().map(Snippet::text).collect(Collectors.joining(", "));
  }

  static String indented(String text) {
    return text.replace(BREAK, BREAK + "  ");
  }

  /** A query in parentheses, on one line if it is short. */
  static String enclosed(String query) {
    String line = query.replace(BREAK, " ");
    return line.length() <= 72 && !query.contains(BREAK + " ")
        ? "(" + line + ")"
        : "(" + indented(BREAK + query) + BREAK + ")";
  }
}
