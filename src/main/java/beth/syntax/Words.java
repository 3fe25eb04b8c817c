package beth.syntax;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Which words are keywords, and how names, fields and strings are written. */
final class Words {
  /** Words that are names only in backquotes. */
  static final Set<String> RESERVED =
      Set.of(
          ("forall exists if then else let iff implies or and not in subset union minus intersect"
                  + " true false")
              .split(" ", -1));

  static final List<String> STATEMENTS =
      List.of(
          "type",
          "var",
          "let",
          "def",
          "function",
          "assume",
          "key",
          "synthesize",
          "rewrite",
          "invert");

  static final List<String> FUNCTIONS = List.of("flatten", "get");

  /** Built-in functions that give way to a file's own of the same name. */
  static final List<String> CONVERSIONS = List.of("entries", "list", "map");

  /** A name for no value, unless the file binds it. */
  static final String NULL = "null";

  /** The words that a file may take. */
  static final List<String> BUILT_IN =
      Stream.concat(CONVERSIONS.stream(), Stream.of(NULL)).toList();

  /** Before one of those, this gives it its built-in meaning in any file. */
  static final String MARK = "@";

  private Words() {}

  static boolean startsWord(int c) {
    return Character.isLetter(c) || c == '_';
  }

  static boolean continuesWord(int c) {
    return Character.isLetterOrDigit(c) || c == '_' || c == '\'';
  }

  static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }

  /** A name as printed. Keywords that the parser could tell by their place are quoted too. */
  static String name(String name) {
    boolean keyword =
        RESERVED.contains(name)
            || STATEMENTS.contains(name)
            || FUNCTIONS.contains(name)
            || name.equals("from")
            || name.equals("using");
    return isWord(name) && !keyword ? name : backquoted(name);
  }

  static String label(String label) {
    int digits = 0;
    while (digits < label.length() && isDigit(label.charAt(digits))) {
      digits++;
    }
    return isWord(label) || (digits > 0 && digits == label.length()) ? label : backquoted(label);
  }

  /** A string literal. Characters that cannot be seen are escaped. */
  static String string(String text) {
    StringBuilder out = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
      int c = text.codePointAt(i);
      int escape = "\"\\\b\f\n\r\t".indexOf(c);
      if (escape >= 0) {
        out.append('\\').append("\"\\bfnrt".charAt(escape));
      } else if (c == ' ' || isVisible(c)) {
        out.appendCodePoint(c);
      } else {
        for (char unit : Character.toChars(c)) {
          out.append("\\u%04x".formatted((int) unit));
        }
      }
    }
    return out.append('"').toString();
  }

  static boolean isVisible(int c) {
    int type = Character.getType(c);
    return !Character.isSpaceChar(c)
        && type != Character.CONTROL
        && type != Character.FORMAT
        && type != Character.SURROGATE;
  }

  private static boolean isWord(String text) {
    for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
      if (!(i == 0 ? startsWord(text.codePointAt(i)) : continuesWord(text.codePointAt(i)))) {
        return false;
      }
    }
    return !text.isEmpty();
  }

  private static String backquoted(String text) {
    return "`" + text.replace("`", "``") + "`";
  }
}
