package beth.simplify;

import beth.logic.Formula;
import beth.logic.Formulas;
import beth.logic.Item;
import beth.logic.Query;
import beth.logic.Query.Block;
import beth.logic.Substitution;
import beth.logic.Term;
import beth.logic.Terms;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the {@code if} in a union of blocks that test opposite conditions. */
final class Conditionals {
  /** Every pair of blocks is compared, with no look at the deadline, so more stay as they are. */
  private static final int MOST_MERGED = 128;

  private Conditionals() {}

  /** {@code {e | c, …} ∪ {f | ¬c, …}} as a choice of sets, where {@code c} reads no generator. */
  static Item.@Nullable Choice betweenSets(Query query) {
    if (query.blocks().size() < 2) {
      return null;
    }
    Block first = query.blocks().get(0);
    for (Formula test : first.condition().parts(true)) {
      List<Block> yes = new ArrayList<>();
      List<Block> no = new ArrayList<>();
      if (!Terms.any(test, new Equations(first)::local)) {
        for (Block block : query.blocks()) {
          addWithout(block, test, yes);
          addWithout(block, Formulas.not(test), no);
        }
      }
      if (!no.isEmpty() && yes.size() + no.size() == query.blocks().size()) {
        return choice(test, new Query(query.type(), yes), new Query(query.type(), no));
      }
    }
    return null;
  }

  private static void addWithout(Block block, Formula test, List<Block> into) {
    List<Formula> parts = new ArrayList<>(block.condition().parts(true));
    List<Object> print = Fingerprint.of(test);
    if (parts.removeIf(part -> Fingerprint.of(part).equals(print))) {
      into.add(new Block(block.generators(), Formulas.junction(true, parts), block.head()));
    }
  }

  /** {@code {e | g, c} ∪ {f | g, ¬c}} as one block, where the heads differ at a single leaf. */
  static List<Block> inHeads(List<Block> given) {
    List<Block> blocks = new ArrayList<>(given);
    for (int i = 0; i < blocks.size() && given.size() <= MOST_MERGED; i++) {
      for (int j = i + 1; j < blocks.size(); j++) {
        Block merged = merge(blocks.get(i), blocks.get(j));
        if (merged != null) {
          blocks.set(i, merged);
          blocks.remove(j--);
        }
      }
    }
    return blocks;
  }

  private static @Nullable Block merge(Block first, Block second) {
    if (!Fingerprint.of(skeleton(first)).equals(Fingerprint.of(skeleton(second)))) {
      return null;
    }
    Substitution renaming = Rewrites.onto(first, second);
    Block other =
        Rewrites.substituted(
            first.generators(), renaming.apply(second.condition()), second.head(), renaming);
    for (Formula test : first.condition().parts(true)) {
      List<Block> rests = new ArrayList<>();
      addWithout(first, test, rests);
      addWithout(other, Formulas.not(test), rests);
      if (rests.size() == 2
          && Fingerprint.of(rests.get(0).condition())
              .equals(Fingerprint.of(rests.get(1).condition()))) {
        List<Item> head = heads(test, first.head(), other.head());
        return head == null ? null : new Block(first.generators(), rests.get(0).condition(), head);
      }
    }
    return null;
  }

  private static Block skeleton(Block block) {
    return new Block(block.generators(), Formulas.TRUE, List.of());
  }

  private static @Nullable List<Item> heads(Formula test, List<Item> yes, List<Item> no) {
    List<Item> head = new ArrayList<>(yes);
    int differences = 0;
    for (int i = 0; i < head.size(); i++) {
      if (!(yes.get(i) instanceof Term term && term.equals(no.get(i)))) {
        head.set(i, Tidy.item(choice(test, yes.get(i), no.get(i))));
        differences++;
      }
    }
    return differences == 1 ? head : null;
  }

  /** A choice with its test in the positive. */
  static Item.Choice choice(Formula test, Item yes, Item no) {
    boolean negative =
        (test instanceof Formula.Equality e && !e.positive())
            || (test instanceof Formula.Membership m && !m.positive());
    return negative ? new Item.Choice(Formulas.not(test), no, yes) : new Item.Choice(test, yes, no);
  }
}
