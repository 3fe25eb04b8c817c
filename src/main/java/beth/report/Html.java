package beth.report;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;

/** Builds markup. Text and attribute values are always escaped; tags are the caller's constants. */
final class Html {
  private static final int REPLACEMENT = 0xFFFD;

  private final StringBuilder out = new StringBuilder();
  private final Deque<String> open = new ArrayDeque<>();

  /**
   * Starts an element.
   *
   * @param element its tag, then perhaps classes, as in {@code div.step.left}
   * @param attributes names and values in turn
   */
  Html open(String element, String... attributes) {
    int dot = element.indexOf('.');
    String tag = dot < 0 ? element : element.substring(0, dot);
    out.append('<').append(tag);
    if (dot >= 0) {
      attribute("class", element.substring(dot + 1).replace('.', ' '));
    }
    for (int i = 0; i < attributes.length; i += 2) {
      attribute(attributes[i], attributes[i + 1]);
    }
    out.append('>');
    open.push(tag);
    return this;
  }

  private void attribute(String name, String value) {
    out.append(' ').append(name).append("=\"");
    text(value);
    out.append('"');
  }

  Html close() {
    out.append("</").append(open.pop()).append('>');
    return this;
  }

  /** An element that holds only text. */
  Html leaf(String element, String text) {
    return open(element).text(text).close();
  }

  /** Control characters and halves of surrogate pairs, which a page cannot hold, are replaced. */
  Html text(String text) {
    for (int i = 0; i < text.length(); ) {
      int point = text.codePointAt(i);
      i += Character.charCount(point);
      switch (point) {
        case '&' -> out.append("&amp;");
        case '<' -> out.append("&lt;");
        case '>' -> out.append("&gt;");
        case '"' -> out.append("&quot;");
        case '\n', '\t' -> out.append((char) point);
        default -> {
          boolean unfit =
              Character.isISOControl(point) || Character.getType(point) == Character.SURROGATE;
          out.appendCodePoint(unfit ? REPLACEMENT : point);
        }
      }
    }
    return this;
  }

  /** Adds markup that another builder has made. */
  Html markup(String markup) {
    out.append(markup);
    return this;
  }

  @Override
  public String toString() {
    return out.toString();
  }

  /** At most so many characters of a text, and an ellipsis if there were more. */
  static String clipped(String text, int length) {
    return text.codePointCount(0, text.length()) <= length
        ? text
        : text.substring(0, text.offsetByCodePoints(0, length)) + "…";
  }

  /** Such as "1 step" or "2,000 steps". */
  static String count(long number, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
  }
}
