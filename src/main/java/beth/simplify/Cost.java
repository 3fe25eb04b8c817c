package beth.simplify;

import beth.logic.Formula;
import beth.logic.Item;
import beth.logic.Query;
import beth.logic.Terms;

/** What makes one of two equal programs better: fewer loops and cross products, then less text. */
final class Cost {
  private static final int LOOP = 6;

  private Cost() {}

  static int of(Item item) {
    return LOOP * loops(item) + Terms.count(item);
  }

  private static int loops(Item item) {
    if (item instanceof Item.Choice choice) {
      return loops(choice.condition()) + loops(choice.yes()) + loops(choice.no());
    } else if (item instanceof Item.Only only) {
      return loops(only.set());
    }
    int loops = 0;
    if (item instanceof Query query) {
      for (Query.Block block : query.blocks()) {
        loops += block.generators().size() + Schedule.of(block).crossProducts();
        loops += loops(block.condition());
        for (Item leaf : block.head()) {
          loops += loops(leaf);
        }
      }
    }
    return loops;
  }

  private static int loops(Formula formula) {
    int loops = 0;
    if (formula instanceof Formula.Junction f) {
      for (Formula part : f.parts()) {
        loops += loops(part);
      }
    } else if (formula instanceof Formula.Quantified f) {
      loops = 1 + loops(f.body());
    }
    return loops;
  }
}
