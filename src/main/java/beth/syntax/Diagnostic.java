package beth.syntax;

/**
 * What is wrong with an input, and where.
 *
 * @param file the name of the input
 * @param line counted from 1, or 0 if the fault lies with the input as a whole
 * @param column counted from 1, in code points
 * @param length how many code points to mark
 * @param sourceLine the text of that line
 * @param message the cause, as a phrase without a closing full stop
 */
public record Diagnostic(
    String file, int line, int column, int length, String sourceLine, String message) {
  private static final int SHOWN_BEFORE = 70;
  private static final int SHOWN = 110;

  /** A fault that has no position. */
  public static Diagnostic of(String file, String message) {
    return new Diagnostic(file, 0, 0, 0, "", message);
  }

  /** The place and the cause, as {@code file:line:column: message}. */
  public String summary() {
    return file + (line == 0 ? "" : ":" + line + ":" + column) + ": " + message;
  }

  /** The summary, and under it the source line with the place marked. */
  public String render() {
    if (line == 0) {
      return summary();
    }
    int[] points = sourceLine.codePoints().toArray();
    int at = Math.max(0, Math.min(column - 1, points.length));
    int from = points.length <= SHOWN ? 0 : Math.max(0, at - SHOWN_BEFORE);
    int to = Math.min(points.length, from + SHOWN);
    StringBuilder shown = new StringBuilder(from > 0 ? "..." : "");
    int indent = shown.length() + at - from;
    for (int i = from; i < to; i++) {
      shown.appendCodePoint(Character.isISOControl(points[i]) ? ' ' : points[i]);
    }
    shown.append(to < points.length ? "..." : "");
    String number = "  " + line;
    String marks = " ".repeat(indent) + "^".repeat(Math.max(1, Math.min(length, to - at)));
    return String.join(
        "\n", summary(), number + " | " + shown, " ".repeat(number.length()) + " | " + marks);
  }
}
