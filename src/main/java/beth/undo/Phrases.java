package beth.undo;

import beth.sql.read.Fragment;
import beth.sql.read.SqlTokens;
import java.util.Arrays;

/** Ways to move through a statement. */
final class Phrases {
  private Phrases() {}

  /** Accepts the first of some phrases that comes next. */
  static boolean accept(SqlTokens tokens, String... phrases) {
    return Arrays.stream(phrases).anyMatch(phrase -> tokens.accept(phrase.split(" ", -1)));
  }

  static boolean sees(SqlTokens tokens, String... phrases) {
    return Arrays.stream(phrases).anyMatch(phrase -> tokens.at(phrase.split(" ", -1)));
  }

  /** Passes at least one token, and then all up to a closing parenthesis or one of some phrases. */
  static Fragment until(SqlTokens tokens, String... stops) {
    int mark = tokens.mark();
    if (tokens.atEnd() || sees(tokens, ",", ")")) {
      throw tokens.expected("an expression");
    }
    int cases = 0;
    do {
      cases += tokens.at("case") ? 1 : tokens.at("end") ? -1 : 0;
      tokens.skipGroup();
    } while (!tokens.atEnd()
        && !tokens.at(")")
        && (cases > 0
            || !sees(tokens, stops)
            || (tokens.at("from") && tokens.peek(-1).is("distinct"))));
    return tokens.since(mark);
  }

  /** What stands in the parentheses that come next. */
  static Fragment enclosed(SqlTokens tokens) {
    tokens.expect("(");
    Fragment inside = until(tokens);
    tokens.expect(")");
    return inside;
  }

  static void end(SqlTokens tokens) {
    if (!tokens.atEnd()) {
      throw tokens.unsupported("'" + tokens.peek().text() + "' in this place");
    }
  }

  /** The start of a statement, on one line. */
  static String gist(Fragment statement) {
    String line = statement.text().strip().replaceAll("\\s+", " ");
    return line.length() > 100 ? line.substring(0, 97) + "..." : line;
  }

  static String place(Fragment statement) {
    return statement.file() + ":" + statement.line();
  }
}
