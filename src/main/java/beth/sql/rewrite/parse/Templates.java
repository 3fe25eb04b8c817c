package beth.sql.rewrite.parse;

import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.Template;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.parser.Node;
import net.sf.jsqlparser.schema.Column;

/**
 * Copies an expression that Beth does not interpret, leaving a hole for each value that it reads.
 */
final class Templates {
  private Templates() {}

  /**
   * The template of an expression that depends on one row alone.
   *
   * @param node the library's node for the expression, or for what starts with it
   * @param end the position after the expression's last token
   * @param hole resolves a column, or a call of MIN or MAX
   */
  static Template copy(Tree tree, Object node, int end, Function<Expression, Attribute> hole) {
    List<String> texts = new ArrayList<>();
    List<Attribute> holes = new ArrayList<>();
    int start = tree.first(node);
    Phrase whole = tree.slice(start, end);
    int copied = 0;
    for (Node mention : Tree.mentions(node)) {
      int from = tree.first(mention) - start;
      if (from >= copied && isHole(mention.jjtGetValue())) {
        texts.add(text(whole, copied, from));
        holes.add(hole.apply((Expression) mention.jjtGetValue()));
        copied = tree.last(mention) - start + 1;
      }
    }
    texts.add(text(whole, copied, whole.size()));
    return new Template(texts, holes);
  }

  private static boolean isHole(Object node) {
    return node instanceof Column
        || (node instanceof net.sf.jsqlparser.expression.Function call && Scalars.isExtremum(call));
  }

  /** Some tokens as written, with the spaces on both sides. */
  private static String text(Phrase whole, int from, int to) {
    StringBuilder text = new StringBuilder();
    for (int i = from; i < to; i++) {
      requireScalar(whole, i);
      text.append(whole.touches(i) ? "" : " ").append(whole.spelling(i));
    }
    return text + (to == whole.size() || whole.touches(to) ? "" : " ");
  }

  private static void requireScalar(Phrase whole, int index) {
    Token token = whole.tokens().get(index);
    String before = index == 0 ? "" : whole.tokens().get(index - 1).keyword();
    boolean call = index + 1 < whole.size() && whole.tokens().get(index + 1).is("(");
    Phrase place = whole.slice(index, index + 1);
    if (call && token.isName() && !Functions.isScalar(token.name())) {
      throw place.unsupported(Functions.describe(token.name()));
    } else if (before.equals(")") && token.is("within")) {
      throw place.unsupported("WITHIN GROUP");
    } else if (before.equals(")") && token.is("filter")) {
      throw place.unsupported("FILTER");
    } else if (token.is("select")) {
      throw place.unsupported("a subquery inside a computed column");
    } else if (token.is("*") && (before.equals(".") || before.equals("("))) {
      throw place.unsupported("a whole row as a value");
    } else if (token.is("?") || token.is("$") || token.is("@")) {
      throw place.unsupported("a parameter");
    }
  }
}
