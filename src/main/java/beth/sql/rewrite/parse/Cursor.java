package beth.sql.rewrite.parse;

import beth.sql.rewrite.plan.Identifier;
import beth.syntax.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Reads the keywords and names of a definition. The library keeps a column's constraints as loose
 * words without positions, so only the queries and conditions in a definition are left to it.
 */
final class Cursor {
  private final Phrase phrase;
  private int at;

  Cursor(Phrase phrase) {
    this.phrase = phrase;
  }

  boolean atEnd() {
    return at == phrase.size();
  }

  /** Whether these keywords, separated by spaces, come next. */
  boolean sees(String keywords) {
    int next = at;
    for (String keyword : keywords.split(" ", -1)) {
      if (next == phrase.size() || !phrase.tokens().get(next++).is(keyword)) {
        return false;
      }
    }
    return true;
  }

  boolean seesAny(Set<String> keywords) {
    return !atEnd() && keywords.contains(phrase.tokens().get(at).keyword());
  }

  /** Passes the first of the alternatives that comes next, if any does. */
  boolean accept(String... alternatives) {
    for (String keywords : alternatives) {
      if (sees(keywords)) {
        at += keywords.split(" ", -1).length;
        return true;
      }
    }
    return false;
  }

  void expect(String keywords) {
    if (!accept(keywords)) {
      throw expected("'" + keywords + "'");
    }
  }

  void expectEnd(String what) {
    if (!atEnd()) {
      throw expected(what);
    }
  }

  /** The next token, or the last if none is left. */
  Phrase here() {
    int index = Math.min(at, phrase.size() - 1);
    return phrase.slice(index, index + 1);
  }

  InputException expected(String what) {
    return here()
        .error("expected " + what + (atEnd() ? " after '" : ", not '") + here().text() + "'");
  }

  Identifier name() {
    if (atEnd() || !phrase.tokens().get(at).isName()) {
      throw expected("a name");
    }
    return phrase.tokens().get(at++).name();
  }

  /** A name with any schema before it. */
  List<Identifier> path() {
    List<Identifier> path = new ArrayList<>();
    do {
      path.add(name());
    } while (accept("."));
    return path;
  }

  /** Passes one token, or all that a parenthesis encloses. */
  Phrase skip() {
    if (atEnd()) {
      throw expected("more");
    }
    int from = at;
    int depth = 0;
    do {
      depth += sees("(") ? 1 : sees(")") ? -1 : 0;
      at++;
    } while (depth > 0);
    return phrase.slice(from, at);
  }

  /** Passes at least one token, up to a keyword outside parentheses or to the end. */
  Phrase until(Set<String> keywords) {
    int from = at;
    do {
      skip();
    } while (!atEnd() && !seesAny(keywords));
    return phrase.slice(from, at);
  }

  /** What the next parentheses enclose. */
  Phrase enclosed() {
    if (!sees("(") || sees("( )")) {
      throw expected("a list or a condition in parentheses");
    }
    Phrase group = skip();
    return group.slice(1, group.size() - 1);
  }

  /** The rest, split at its commas. */
  List<Phrase> items() {
    List<Phrase> items = new ArrayList<>();
    do {
      items.add(until(Set.of(",")));
    } while (accept(","));
    return items;
  }

  /** The items of the list in the next parentheses. */
  List<Phrase> list() {
    return new Cursor(enclosed()).items();
  }
}
