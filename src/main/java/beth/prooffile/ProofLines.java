package beth.prooffile;

import beth.syntax.InputException;
import beth.syntax.Source;
import java.util.List;
import java.util.regex.Pattern;

/** A cursor over the lines of a proof file, which passes over comments and blank lines. */
public final class ProofLines {
  private static final Pattern SPACE = Pattern.compile("[\\s\\p{Z}]+");

  private final Source source;
  private List<String> words = List.of();
  private int start;
  private int next;

  /** Starts at the first line. */
  public ProofLines(Source source) {
    this.source = source;
    advance();
  }

  /** The file. */
  public Source source() {
    return source;
  }

  /** The words of the current line, which are none at the end of the file. */
  public List<String> words() {
    return words;
  }

  /** The offset of the current line. */
  public int start() {
    return start;
  }

  /** The offset just past the current line. */
  public int end() {
    return next;
  }

  /** Whether the line is this one word. */
  public boolean at(String word) {
    return words.size() == 1 && words.get(0).equals(word);
  }

  /** Moves past a line that must be this one word. */
  public void skip(String word) {
    if (!at(word)) {
      throw expected("\"" + word + "\"");
    }
    advance();
  }

  /** Moves to the next line that holds more than a comment. */
  public void advance() {
    String text = source.text();
    words = List.of();
    while (words.isEmpty() && next < text.length()) {
      start = next;
      int end = text.indexOf('\n', start);
      next = end < 0 ? text.length() : end + 1;
      String line = text.substring(start, next);
      int comment = line.indexOf('#');
      words =
          SPACE
              .splitAsStream(comment < 0 ? line : line.substring(0, comment))
              .filter(word -> !word.isEmpty())
              .toList();
    }
    start = words.isEmpty() ? text.length() : start;
  }

  /** An error that says what should be on the line. */
  public InputException expected(String wanted) {
    return error(
        words.isEmpty() ? "the proof ends early: expected " + wanted : "expected " + wanted);
  }

  /** An error at the current line. */
  public InputException error(String message) {
    return error(start, message);
  }

  /** An error at the line that has this {@link #start}. */
  public InputException error(int lineStart, String message) {
    String text = source.text();
    int from = lineStart;
    while (from < text.length() && (text.charAt(from) == ' ' || text.charAt(from) == '\t')) {
      from++;
    }
    return source.error(from, text.length(), message);
  }
}
