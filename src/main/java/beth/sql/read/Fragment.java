package beth.sql.read;

import beth.sql.UnsupportedSql;
import beth.syntax.Diagnostic;
import beth.syntax.InputException;
import beth.syntax.Source;

/**
 * A statement or a part of one, with the place of its first character. Offsets count from there.
 *
 * @param line counted from 1
 * @param column counted from 1, in code points
 * @param lead as much as is known of what stands before it on its line
 */
public record Fragment(String file, String text, int line, int column, String lead) {
  private static final int LONGEST_LEAD = 200;

  public Fragment(String file, String text, int line, int column) {
    this(file, text, line, column, "");
  }

  /** A text that stands by itself. */
  public static Fragment of(String file, String text) {
    return new Fragment(file, text, 1, 1);
  }

  public Fragment slice(int from, int to) {
    int start = text.lastIndexOf('\n', from - 1) + 1;
    int lines = new Source(file, text).lineOf(from) - 1;
    int before = text.codePointCount(start, from) + (lines == 0 ? column : 1);
    String left = (lines == 0 ? lead : "") + text.substring(start, from);
    return new Fragment(
        file,
        text.substring(from, to),
        line + lines,
        before,
        left.length() > LONGEST_LEAD ? "" : left);
  }

  public Diagnostic diagnostic(int from, int to, String message) {
    Diagnostic local = new Source(file, text).diagnostic(from, to, message);
    int indent = local.line() == 1 ? column - 1 : 0;
    String left = local.line() == 1 ? lead : "";
    return new Diagnostic(
        file,
        line + local.line() - 1,
        local.column() + indent,
        local.length(),
        " ".repeat(indent - left.codePointCount(0, left.length())) + left + local.sourceLine(),
        message);
  }

  /** For SQL that is not valid. */
  public InputException error(int from, int to, String message) {
    return new InputException(diagnostic(from, to, message));
  }

  /** For SQL whose meaning is not known, given the name of the construct. */
  public UnsupportedSql unsupported(int from, int to, String construct) {
    return new UnsupportedSql(diagnostic(from, to, construct + " is not supported"));
  }
}
