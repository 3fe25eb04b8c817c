package beth.simplify;

import beth.logic.Item;
import beth.logic.Query;
import beth.nrc.Expr;
import beth.nrc.Subexpressions;

/** What makes one of two equal programs better: fewer loops and cross products, then less text. */
final class Cost {
  private static final int LOOP = 6;

  private Cost() {}

  /** The cost of an item that is written as the given expression. */
  static int of(Item item, Expr written) {
    return LOOP * (loops(written) + crossProducts(item)) + Subexpressions.size(written);
  }

  private static int loops(Expr expr) {
    int loops = expr instanceof Expr.Quantified ? 1 : 0;
    if (expr instanceof Expr.Comprehension comprehension) {
      for (Expr.Qualifier qualifier : comprehension.qualifiers()) {
        loops += qualifier instanceof Expr.Generator ? 1 : 0;
      }
    }
    for (Expr part : Subexpressions.of(expr)) {
      loops += loops(part);
    }
    return loops;
  }

  private static int crossProducts(Item item) {
    if (item instanceof Item.Only only) {
      return crossProducts(only.set());
    }
    int count = 0;
    if (item instanceof Query query) {
      for (Query.Block block : query.blocks()) {
        count += Schedule.of(block).crossProducts();
        for (Item leaf : block.head()) {
          count += crossProducts(leaf);
        }
      }
    }
    return count;
  }
}
