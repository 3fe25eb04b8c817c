package beth.simplify;

import beth.logic.Formula;
import beth.logic.Item;
import beth.logic.Query;
import beth.logic.Query.Block;
import beth.logic.Row;
import beth.logic.Terms;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;

/** Runs passes of the {@link Pruner} until an item stops getting cheaper. */
enum Shrinking {
  /** One order of deletions. */
  PLAIN,
  /** Greedy deletion depends on its order, so this tries several, and keeps the cheapest result. */
  THOROUGH;

  /** Items with more terms than this are pruned in one order only. */
  private static final int LARGEST_RETRIED = 1_500;

  private static final int MOST_BLOCKS = 16;

  /** Shards are pooled before anything is deleted if that makes the item so many times smaller. */
  private static final int POOLED_SHARE = 3;

  /** The acceptable items on the way from one item to the cheapest that was found. */
  List<Item> steps(
      Item start,
      List<Row> inputs,
      Shards shards,
      ToIntFunction<Item> cost,
      Predicate<Item> acceptable) {
    if (this == PLAIN) {
      return descend(start, new Pruner(inputs, true), acceptable);
    }
    // Samples leave most of many shards empty, and would approve of deleting those one by one.
    Item pooled = shards.pooled(start, acceptable);
    boolean early = POOLED_SHARE * Terms.count(pooled) <= Terms.count(start);
    List<Item> best = new ArrayList<>(pruned(early ? pooled : start, inputs, cost, acceptable));
    Item last = best.get(best.size() - 1);
    Item late = shards.pooled(last, acceptable);
    if (!late.equals(last)) {
      List<Item> further = descend(late, new Pruner(inputs, true), acceptable);
      if (cost.applyAsInt(further.get(further.size() - 1)) < cost.applyAsInt(last)) {
        best.addAll(further);
      }
    }
    return best;
  }

  private static List<Item> pruned(
      Item start, List<Row> inputs, ToIntFunction<Item> cost, Predicate<Item> acceptable) {
    List<Item> best = descend(start, new Pruner(inputs, true), acceptable);
    if (Terms.count(start) <= LARGEST_RETRIED) {
      best = cheaper(cost, best, descend(start, new Pruner(inputs, false), acceptable));
      Item split = split(start);
      if (Terms.count(split) > Terms.count(start) && Terms.count(split) <= LARGEST_RETRIED) {
        best = cheaper(cost, best, descend(split, new Pruner(inputs, false), acceptable));
      }
    }
    return best;
  }

  private static List<Item> cheaper(ToIntFunction<Item> cost, List<Item> first, List<Item> second) {
    int saving =
        cost.applyAsInt(first.get(first.size() - 1))
            - cost.applyAsInt(second.get(second.size() - 1));
    return saving > 0 ? second : first;
  }

  private static List<Item> descend(Item start, Pruner pruner, Predicate<Item> acceptable) {
    List<Item> steps = new ArrayList<>(List.of(start));
    int before;
    Item current = start;
    do {
      before = steps.size();
      Item pruned = pruner.item(current, item -> acceptable.test(item) && steps.add(item));
      current = Tidy.item(pruned);
    } while (steps.size() > before && steps.size() < 2_000);
    steps.add(current);
    return steps;
  }

  /** The item with disjunctions of searches turned into unions, where each gets generators. */
  private static Item split(Item item) {
    if (item instanceof Item.Only only) {
      return new Item.Only((Query) split(only.set()), only.leaf());
    }
    if (!(item instanceof Query query) || query.type().isBool()) {
      return item;
    }
    List<Block> blocks = new ArrayList<>(query.blocks());
    for (int i = 0; i < blocks.size() && blocks.size() < MOST_BLOCKS; i++) {
      int conjunct = splittable(blocks.get(i));
      if (conjunct >= 0) {
        blocks.addAll(
            i, Rewrites.splitBlock(blocks.remove(i), conjunct).stream().map(Tidy::flat).toList());
        i--;
      }
    }
    blocks.replaceAll(
        b ->
            new Block(
                b.generators(), b.condition(), b.head().stream().map(Shrinking::split).toList()));
    return new Query(query.type(), blocks);
  }

  private static int splittable(Block block) {
    List<Formula> parts = block.condition().parts(true);
    for (int i = 0; i < parts.size(); i++) {
      if (parts.get(i) instanceof Formula.Junction j
          && j.parts().size() > 1
          && j.parts().stream().allMatch(Shrinking::searches)) {
        return i;
      }
    }
    return -1;
  }

  private static boolean searches(Formula formula) {
    return formula.parts(true).stream()
        .anyMatch(
            part ->
                (part instanceof Formula.Quantified q && q.existential())
                    || (part instanceof Formula.Membership)
                    || (part instanceof Formula.Equality e && e.positive()));
  }
}
