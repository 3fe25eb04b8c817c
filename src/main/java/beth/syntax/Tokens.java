package beth.syntax;

import beth.syntax.Token.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** A parser's place in the tokens of a source, with two tokens of look-ahead. */
final class Tokens {
  private static final int LONGEST_SHOWN = 40;

  private final Source source;
  private Lexer lexer;
  private Token current;
  private Token following;
  private Span last;
  private int count;
  private int depth;

  Tokens(Source source, Span span) {
    this.source = source;
    lexer = new Lexer(source, span);
    current = lexer.next();
    following = lexer.next();
    last = current.span();
  }

  /** Goes on from an offset to the end of the source, at the outermost level. */
  void restart(int offset) {
    lexer = new Lexer(source, new Span(offset, source.text().length()));
    depth = 0;
    current = lexer.next();
    following = lexer.next();
  }

  Token peek() {
    return current;
  }

  Token peekSecond() {
    return following;
  }

  Token take() {
    Token taken = current;
    Limits.checkInterruption();
    if (++count > 2 * Limits.NODES) {
      throw error(taken, Limits.past("length", 2 * Limits.NODES, "tokens"));
    }
    last = taken.span();
    current = following;
    following = lexer.next();
    return taken;
  }

  /** Takes the sign off the negative number that comes next. */
  Token takeSign() {
    Span span = current.span();
    Token sign = new Token(Kind.SYMBOL, "-", new Span(span.from(), span.from() + 1));
    current =
        new Token(Kind.NUMBER, current.text().substring(1), new Span(span.from() + 1, span.to()));
    return sign;
  }

  boolean accept(String fixed) {
    boolean found = current.is(fixed);
    if (found) {
      take();
    }
    return found;
  }

  void expect(String fixed) {
    if (!accept(fixed)) {
      throw expected("'" + fixed + "'");
    }
  }

  /** Takes the bracket that ends a list, and otherwise says where the list began. */
  void close(Token opening, String closing) {
    if (!accept(closing)) {
      int line = source.lineOf(opening.span().from());
      throw expected("'" + closing + "' to close the '" + opening.text() + "' of line " + line);
    }
  }

  Token name() {
    if (current.kind() == Kind.WORD && !current.isName()) {
      throw error(current, "'" + current.text() + "' is a keyword; as a name it needs backquotes");
    } else if (!current.isName()) {
      throw expected("a name");
    }
    return take();
  }

  Token label() {
    if (!current.isLabel()) {
      throw expected("a field");
    }
    return take();
  }

  /** One or more items, with commas between them. */
  <T> List<T> commas(Supplier<T> item) {
    List<T> items = new ArrayList<>(2);
    do {
      items.add(item.get());
    } while (accept(","));
    return items;
  }

  /** The span from a token through the last one taken. */
  Span since(Token first) {
    return first.span().through(last);
  }

  /** Counts one more level of nesting, until {@link #leave}. */
  void enter() {
    if (++depth > Limits.NESTING) {
      throw error(current, Limits.past("nesting", Limits.NESTING, "levels"));
    }
  }

  void leave() {
    depth--;
  }

  InputException expected(String what) {
    String found = source.text().substring(current.span().from(), current.span().to());
    found = found.length() > LONGEST_SHOWN ? found.substring(0, LONGEST_SHOWN) + "..." : found;
    found = current.kind() == Kind.END ? "the end of the text" : "'" + found + "'";
    return error(
        current, "expected " + what + ", but found " + found + Slips.at(source.text(), current));
  }

  InputException error(Token token, String message) {
    return source.error(token.span(), message);
  }
}
