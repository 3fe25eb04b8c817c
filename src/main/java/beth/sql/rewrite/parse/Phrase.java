package beth.sql.rewrite.parse;

import beth.syntax.Diagnostic;
import beth.syntax.InputException;
import beth.syntax.Source;
import java.util.List;

/** One or more consecutive tokens of a file. */
record Phrase(Source source, List<Token> tokens) {
  int size() {
    return tokens.size();
  }

  Phrase slice(int from, int to) {
    return new Phrase(source, tokens.subList(from, to));
  }

  /** Whether a token follows the one before it with nothing between. */
  boolean touches(int index) {
    return index == 0 || tokens.get(index - 1).to() == tokens.get(index).from();
  }

  /** The token as written. */
  String spelling(int index) {
    return source.text().substring(tokens.get(index).from(), tokens.get(index).to());
  }

  /** The phrase as written, with one space for each stretch of blanks and comments. */
  String text() {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < size(); i++) {
      text.append(touches(i) ? "" : " ").append(spelling(i));
    }
    return text.toString();
  }

  Diagnostic diagnostic(String message) {
    return source.diagnostic(tokens.get(0).from(), tokens.get(size() - 1).to(), message);
  }

  InputException error(String message) {
    return new InputException(diagnostic(message));
  }

  /** A refusal of the named construct. */
  Unsupported unsupported(String construct) {
    return new Unsupported(diagnostic(construct + " is not supported"));
  }
}
