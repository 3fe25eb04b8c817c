package beth.sql.rewrite.parse;

import beth.sql.rewrite.parse.Token.Sort;
import beth.syntax.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Splits a file into statements by the standard's rules. The library's own lexer serves many
 * dialects at once: it ends a statement at two blank lines, and takes a backslash as an escape.
 */
final class Lexer {
  private static final int NESTING_LIMIT = 100;
  private static final int TOKEN_LIMIT = 100_000;
  private static final Pattern WORD = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\p{N}_$]*");
  private static final Pattern NUMBER =
      Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?(?![\\p{L}\\p{N}_])");

  private final Source source;
  private final String text;
  private int at;

  private Lexer(Source source) {
    this.source = source;
    this.text = source.text();
  }

  /** The statements of a file, none of them empty, with their parentheses balanced. */
  static List<Phrase> statements(Source source) {
    int nul = source.text().indexOf('\0');
    if (nul >= 0) {
      throw source.error(nul, nul + 1, "SQL text cannot hold the character U+0000");
    }
    Lexer lexer = new Lexer(source);
    List<Phrase> statements = new ArrayList<>();
    while (lexer.skipBlanks()) {
      List<Token> tokens = lexer.statement();
      if (!tokens.isEmpty()) {
        statements.add(new Phrase(source, tokens));
      }
    }
    return statements;
  }

  private List<Token> statement() {
    List<Token> tokens = new ArrayList<>();
    List<Token> open = new ArrayList<>();
    while (skipBlanks()) {
      Token token = token();
      if (token.is(";")) {
        break;
      } else if (token.is("(")) {
        open.add(token);
      } else if (token.is(")")) {
        require(!open.isEmpty(), token, "this parenthesis closes nothing");
        open.remove(open.size() - 1);
      }
      tokens.add(token);
      require(open.size() <= NESTING_LIMIT, token, "past the limit on nesting (100 parentheses)");
      require(
          tokens.size() <= TOKEN_LIMIT, token, "past the limit on a statement (100,000 tokens)");
    }
    open.forEach(token -> require(false, token, "this parenthesis is not closed"));
    return tokens;
  }

  private void require(boolean condition, Token token, String message) {
    if (!condition) {
      throw source.error(token.from(), token.to(), message);
    }
  }

  /** Moves to the next token, and says whether there is one. */
  private boolean skipBlanks() {
    while (at < text.length()) {
      if (Character.isWhitespace(text.charAt(at)) || Character.isSpaceChar(text.charAt(at))) {
        at++;
      } else if (text.startsWith("--", at)) {
        int end = text.indexOf('\n', at);
        at = end < 0 ? text.length() : end;
      } else if (text.startsWith("/*", at)) {
        skipComment();
      } else {
        return true;
      }
    }
    return false;
  }

  private void skipComment() {
    int from = at;
    int depth = 0;
    do {
      if (at >= text.length()) {
        throw source.error(from, from + 2, "this comment is not closed");
      }
      int change = text.startsWith("/*", at) ? 1 : text.startsWith("*/", at) ? -1 : 0;
      depth += change;
      at += change == 0 ? 1 : 2;
    } while (depth > 0);
  }

  private Token token() {
    char first = text.charAt(at);
    if (first == '\'' || first == '"' || first == '`') {
      return quoted(first);
    }
    Matcher word = WORD.matcher(text).region(at, text.length());
    if (word.lookingAt()) {
      return take(Sort.WORD, word.end());
    }
    Matcher number = NUMBER.matcher(text).region(at, text.length());
    if (number.lookingAt()) {
      return take(Sort.NUMBER, number.end());
    }
    Token symbol = take(Sort.SYMBOL, text.offsetByCodePoints(at, 1));
    require(!Character.isDigit(first), symbol, "a number runs into a name here");
    require(first > ' ' && first < 127, symbol, "unexpected character '" + symbol.text() + "'");
    return symbol;
  }

  private Token take(Sort sort, int end) {
    Token token = new Token(sort, text.substring(at, end), at, end);
    at = end;
    return token;
  }

  private Token quoted(char quote) {
    int from = at;
    String mark = String.valueOf(quote);
    do {
      at = text.indexOf(quote, at + 1) + 1;
      if (at == 0) {
        throw source.error(from, from + 1, "this quotation is not closed");
      }
    } while (text.startsWith(mark, at));
    String content = text.substring(from + 1, at - 1).replace(mark + mark, mark);
    Token token = new Token(quote == '\'' ? Sort.STRING : Sort.QUOTED_NAME, content, from, at);
    boolean oneLine = !content.isEmpty() && content.chars().noneMatch(Character::isISOControl);
    require(quote == '\'' || oneLine, token, "a quoted name must be one line, and not empty");
    return token;
  }
}
