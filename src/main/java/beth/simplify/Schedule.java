package beth.simplify;

import beth.logic.Formula;
import beth.logic.Query.Block;
import beth.logic.Query.Generator;
import beth.logic.Row;
import beth.logic.Term;
import beth.logic.Terms;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * An order for a block's generators in which each joins those before it, where possible, with every
 * condition as early as it can be tested.
 *
 * @param conditions those before any generator, then those after each one
 * @param crossProducts how many generators join none of those before them
 */
record Schedule(List<Generator> generators, List<List<Formula>> conditions, int crossProducts) {
  static Schedule of(Block block) {
    List<Generator> all = block.generators();
    Map<Row, Integer> index = new HashMap<>();
    for (Generator generator : all) {
      index.put(generator.row(), index.size());
    }
    List<Formula> parts = block.condition().parts(true);
    List<BitSet> reads = new ArrayList<>();
    for (Formula part : parts) {
      BitSet read = new BitSet();
      Terms.any(part, term -> mark(term, index, read));
      reads.add(read);
    }
    List<Generator> order = new ArrayList<>();
    int[] place = new int[all.size()];
    BitSet placed = new BitSet();
    int crossProducts = 0;
    while (order.size() < all.size()) {
      int next = next(all, index, reads, placed);
      crossProducts += order.isEmpty() || joins(next, all, index, reads, placed) ? 0 : 1;
      order.add(all.get(next));
      placed.set(next);
      place[next] = order.size();
    }
    List<List<Formula>> conditions = new ArrayList<>();
    for (int i = 0; i <= all.size(); i++) {
      conditions.add(new ArrayList<>());
    }
    for (int i = 0; i < parts.size(); i++) {
      int last = 0;
      BitSet read = reads.get(i);
      for (int g = read.nextSetBit(0); g >= 0; g = read.nextSetBit(g + 1)) {
        last = Math.max(last, place[g]);
      }
      conditions.get(last).add(parts.get(i));
    }
    return new Schedule(order, conditions, crossProducts);
  }

  private static boolean mark(Term term, Map<Row, Integer> index, BitSet read) {
    int owner = owner(term, index);
    if (owner >= 0) {
      read.set(owner);
    }
    return false;
  }

  private static int owner(Term term, Map<Row, Integer> index) {
    return term instanceof Term.Variable variable ? index.getOrDefault(variable.row(), -1) : -1;
  }

  /** The first generator that joins those placed, or else the first that is left. */
  private static int next(
      List<Generator> all, Map<Row, Integer> index, List<BitSet> reads, BitSet placed) {
    int first = placed.nextClearBit(0);
    for (int g = first; g < all.size() && !placed.isEmpty(); g = placed.nextClearBit(g + 1)) {
      int parent = owner(all.get(g).set(), index);
      if ((parent < 0 || placed.get(parent)) && joins(g, all, index, reads, placed)) {
        return g;
      }
    }
    return first;
  }

  /** Whether a generator, or one over a set inside its row, is tied to those placed. */
  private static boolean joins(
      int g, List<Generator> all, Map<Row, Integer> index, List<BitSet> reads, BitSet placed) {
    int parent = owner(all.get(g).set(), index);
    if (parent >= 0 && placed.get(parent)) {
      return true;
    }
    for (BitSet read : reads) {
      if (read.get(g) && read.intersects(placed)) {
        return true;
      }
    }
    for (int child = g + 1; child < all.size(); child++) {
      if (owner(all.get(child).set(), index) == g && joins(child, all, index, reads, placed)) {
        return true;
      }
    }
    return false;
  }
}
