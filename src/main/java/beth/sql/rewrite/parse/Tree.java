package beth.sql.rewrite.parse;

import beth.sql.rewrite.plan.Identifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import net.sf.jsqlparser.expression.BinaryExpression;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.StringValue;
import net.sf.jsqlparser.parser.ASTNodeAccess;
import net.sf.jsqlparser.parser.CCJSqlParser;
import net.sf.jsqlparser.parser.CCJSqlParserConstants;
import net.sf.jsqlparser.parser.CCJSqlParserTreeConstants;
import net.sf.jsqlparser.parser.Node;
import net.sf.jsqlparser.parser.ParseException;
import net.sf.jsqlparser.parser.StringProvider;
import net.sf.jsqlparser.parser.TokenMgrException;
import net.sf.jsqlparser.statement.select.Select;

/**
 * Parses a phrase with JSqlParser, and leads from the library's nodes back to the file. The library
 * sees one line in which each string and each unusual name is just its token's number, in quotes.
 */
final class Tree {
  /** The library backtracks, which can take time exponential in the nesting. */
  private static final int PARSE_SECONDS = 20;

  /** Ordinary names that only the library reserves. */
  private static final Set<String> FREE_WORDS =
      Set.of(
          """
          absent excludes extend final force global high includes inverse low optimize output
          preferring prior procedure public sample sel tables use"""
              .split("\\s+"));

  private static final Map<String, String> CLOSERS =
      Map.of("(", ")", "case", "end", "between", "and");

  private interface Production<T> {
    T parse(CCJSqlParser parser) throws ParseException;
  }

  private final Phrase phrase;
  private final String line;
  private final int[] starts;

  Tree(Phrase phrase) {
    this.phrase = phrase;
    this.starts = new int[phrase.size()];
    StringBuilder text = new StringBuilder();
    Set<Integer> bounds = bounds(phrase.tokens());
    for (int i = 0; i < phrase.size(); i++) {
      // To the library, two slashes start a comment.
      text.append(phrase.touches(i) && !phrase.tokens().get(i).is("/") ? "" : " ");
      starts[i] = text.length();
      text.append(image(i)).append(bounds.contains(i + 1) ? " 0 =" : "");
    }
    this.line = text.toString();
  }

  /**
   * Where the bounds of BETWEEN start. The library takes a bound of over ten tokens for a
   * comparison, and then fails, so each is given to it as one: {@code 0 = bound}.
   */
  private static Set<Integer> bounds(List<Token> tokens) {
    Set<Integer> bounds = new HashSet<>();
    Deque<String> open = new ArrayDeque<>();
    for (int i = 0; i < tokens.size(); i++) {
      String word = tokens.get(i).keyword();
      String innermost = open.isEmpty() ? "" : open.peek();
      boolean range = word.equals("between") && i > 0 && !isFrame(tokens, i);
      if (range || (word.equals("and") && innermost.equals("between"))) {
        bounds.add(i + 1);
      }
      if (range || word.equals("(") || word.equals("case")) {
        open.push(word);
      } else if (word.equals(CLOSERS.get(innermost))) {
        open.pop();
      }
    }
    return bounds;
  }

  /** Whether BETWEEN starts the frame of a window. */
  private static boolean isFrame(List<Token> tokens, int between) {
    return tokens.get(between - 1).keyword().matches("rows|range|groups")
        && tokens.stream().anyMatch(token -> token.keyword().matches("over|window"));
  }

  /** A bound of BETWEEN as it was written. */
  static Expression bound(Expression parsed) {
    return ((BinaryExpression) parsed).getRightExpression();
  }

  private String image(int index) {
    Token token = phrase.tokens().get(index);
    boolean unusual = FREE_WORDS.contains(token.keyword()) || !token.text().matches("\\w+");
    return switch (token.sort()) {
      case STRING -> "'" + index + "'";
      case QUOTED_NAME -> "\"" + index + '"';
      case WORD -> unusual ? "\"" + index + '"' : token.text();
      case NUMBER, SYMBOL -> token.text();
    };
  }

  Select select() {
    return parse(CCJSqlParser::Select);
  }

  Expression expression() {
    return parse(CCJSqlParser::Expression);
  }

  /** The quick grammar comes first. The full one also takes a condition as a value. */
  private <T> T parse(Production<T> production) {
    int furthest = 0;
    for (boolean full : new boolean[] {false, true}) {
      CCJSqlParser parser = new CCJSqlParser(new StringProvider(line));
      parser.withAllowComplexParsing(full);
      CompletableFuture<Boolean> late = new CompletableFuture<>();
      CompletableFuture<Boolean> interrupted =
          late.completeOnTimeout(true, PARSE_SECONDS, TimeUnit.SECONDS)
              .thenApply(expired -> parser.interrupted = expired);
      try {
        T result = production.parse(parser);
        if (late.complete(false) && parser.getToken(1).kind == CCJSqlParserConstants.EOF) {
          return result;
        }
        furthest = Math.max(furthest, index(parser.getToken(1)));
      } catch (ParseException e) {
        furthest = Math.max(furthest, index(parser.getToken(1)));
      } catch (TokenMgrException | IllegalArgumentException e) {
        furthest = Math.max(furthest, Math.min(index(parser.getToken(0)) + 1, phrase.size() - 1));
      } finally {
        late.complete(false);
      }
      if (interrupted.join()) {
        throw phrase.slice(0, 1).unsupported("nesting this deep");
      }
    }
    Phrase place = phrase.slice(furthest, furthest + 1);
    throw place.error("syntax error at or after '" + place.text() + "'");
  }

  private int index(net.sf.jsqlparser.parser.Token token) {
    if (token.kind == CCJSqlParserConstants.EOF && token.beginColumn > 0) {
      return phrase.size() - 1;
    }
    return index(token.beginColumn);
  }

  private int index(int column) {
    int found = Arrays.binarySearch(starts, column - 1);
    return Math.max(0, found >= 0 ? found : -found - 2);
  }

  /** The name that the library reports by this image. */
  Identifier name(String image) {
    boolean numbered = image.startsWith("\"") || image.startsWith("'");
    return numbered
        ? token(image.substring(1, image.length() - 1)).name()
        : new Identifier(image, false);
  }

  /** The content of a string literal. */
  String string(StringValue literal) {
    if (literal.getPrefix() != null) {
      throw at(literal).unsupported("a string with a prefix");
    }
    return token(literal.getValue()).text();
  }

  /** A text that two expressions share only if they are written alike, layout and case aside. */
  List<String> spelling(Expression expression) {
    List<String> parts = new ArrayList<>();
    String[] pieces = expression.toString().split("['\"]", -1);
    for (int i = 0; i < pieces.length; i++) {
      // Every second piece stood in quotes, so it is a token's number.
      parts.add(
          i % 2 == 0
              ? pieces[i].toLowerCase(Locale.ROOT)
              : token(pieces[i]).sort() + token(pieces[i]).text());
    }
    return parts;
  }

  private Token token(String number) {
    return phrase.tokens().get(Integer.parseInt(number));
  }

  /** The tokens of a node. For a node that keeps no position, those of the whole phrase. */
  Phrase at(Object node) {
    return phrase.slice(first(node), Math.max(first(node), last(node)) + 1);
  }

  /** The position of a node's first token. */
  int first(Object node) {
    if (node instanceof BinaryExpression binary && syntax(node).isEmpty()) {
      return first(binary.getLeftExpression());
    }
    return syntax(node).map(n -> index(n.jjtGetFirstToken())).orElse(0);
  }

  /** The position of a node's last token. */
  int last(Object node) {
    if (node instanceof BinaryExpression binary && syntax(node).isEmpty()) {
      return last(binary.getRightExpression());
    }
    return syntax(node).map(n -> index(n.jjtGetLastToken().endColumn)).orElse(phrase.size() - 1);
  }

  private static Optional<Node> syntax(Object node) {
    return node instanceof Node self
        ? Optional.of(self)
        : node instanceof ASTNodeAccess access
            ? Optional.ofNullable(access.getASTNode())
            : Optional.empty();
  }

  Phrase slice(int from, int to) {
    return phrase.slice(from, to);
  }

  /** The columns and function calls below a node and outside its subqueries, in order. */
  static List<Node> mentions(Object node) {
    List<Node> found = new ArrayList<>();
    syntax(node).ifPresent(root -> collect(root, found));
    return found;
  }

  private static void collect(Node node, List<Node> found) {
    int id = node.getId();
    if (id == CCJSqlParserTreeConstants.JJTCOLUMN || id == CCJSqlParserTreeConstants.JJTFUNCTION) {
      found.add(node);
    }
    for (int i = 0; i < node.jjtGetNumChildren(); i++) {
      Node child = (Node) node.jjtGetChild(i);
      if (!(child.jjtGetValue() instanceof Select)) {
        collect(child, found);
      }
    }
  }
}
