package beth.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;

/**
 * The constants that a branch has identified. Merges are undone in reverse, and they form a forest,
 * so the path between two constants explains why they are equal.
 */
final class Classes {
  private final Universe universe;
  private final List<Merge> merges = new ArrayList<>();
  private int[] root = new int[0];
  private int[] next = new int[0];
  private int[] size = new int[0];
  private int[] firstEdge = new int[0];

  /** An edge of the forest. Edge 2n leaves merge n's {@code a}, and edge 2n + 1 its {@code b}. */
  private record Merge(int a, int b, int step, int kept, int absorbed, int afterA, int afterB) {}

  Classes(Universe universe) {
    this.universe = universe;
    grow();
  }

  /** Makes room for every constant of the universe. */
  void grow() {
    int old = root.length;
    if (old < universe.size()) {
      int length = 2 * universe.size();
      root = Arrays.copyOf(root, length);
      next = Arrays.copyOf(next, length);
      size = Arrays.copyOf(size, length);
      firstEdge = Arrays.copyOf(firstEdge, length);
      for (int i = old; i < length; i++) {
        root[i] = i;
        next[i] = i;
        size[i] = 1;
        firstEdge[i] = -1;
      }
    }
  }

  /** The representative of a constant's class, which is its literal if it has one. */
  int root(int constant) {
    return root[constant];
  }

  boolean same(int a, int b) {
    return root[a] == root[b];
  }

  /** The first member of a class, from the given one on, that passes a test, or else that one. */
  int find(int start, IntPredicate test) {
    int member = start;
    do {
      if (test.test(member)) {
        return member;
      }
      member = next[member];
    } while (member != start);
    return start;
  }

  /** Whether two constants are different literals. */
  boolean clash(int a, int b) {
    return !same(a, b) && universe.literal(root[a]) != null && universe.literal(root[b]) != null;
  }

  /** Merges two different classes that do not clash, and returns the root that is absorbed. */
  int merge(int a, int b, int step) {
    boolean keepA =
        universe.literal(root[a]) != null
            || (universe.literal(root[b]) == null && size[root[a]] >= size[root[b]]);
    int kept = root[keepA ? a : b];
    int absorbed = root[keepA ? b : a];
    merges.add(new Merge(a, b, step, kept, absorbed, firstEdge[a], firstEdge[b]));
    firstEdge[a] = 2 * merges.size() - 2;
    firstEdge[b] = 2 * merges.size() - 1;
    relabel(absorbed, kept);
    splice(kept, absorbed);
    size[kept] += size[absorbed];
    return absorbed;
  }

  void undoMerge() {
    Merge merge = merges.remove(merges.size() - 1);
    size[merge.kept] -= size[merge.absorbed];
    splice(merge.kept, merge.absorbed);
    relabel(merge.absorbed, merge.absorbed);
    firstEdge[merge.a] = merge.afterA;
    firstEdge[merge.b] = merge.afterB;
  }

  private void relabel(int start, int label) {
    int member = start;
    do {
      root[member] = label;
      member = next[member];
    } while (member != start);
  }

  /** Joins two circular lists, or parts them again. */
  private void splice(int a, int b) {
    int afterA = next[a];
    next[a] = next[b];
    next[b] = afterA;
  }

  /** Marks the steps that make two constants of one class equal. */
  void explain(int a, int b, BitSet steps) {
    path(a, b, (step, forward) -> steps.set(step));
  }

  /**
   * Visits the steps between two constants of one class, and whether each is read left to right.
   */
  void path(int a, int b, BiConsumer<Integer, Boolean> steps) {
    if (!reach(a, b, -1, steps)) {
      throw new IllegalStateException("constants " + a + " and " + b + " are not equal");
    }
  }

  private boolean reach(int from, int to, int cameBy, BiConsumer<Integer, Boolean> steps) {
    if (from == to) {
      return true;
    }
    int edge = firstEdge[from];
    while (edge >= 0) {
      Merge merge = merges.get(edge / 2);
      boolean fromA = edge % 2 == 0;
      if (edge / 2 != cameBy && reach(fromA ? merge.b : merge.a, to, edge / 2, steps)) {
        steps.accept(merge.step, fromA);
        return true;
      }
      edge = fromA ? merge.afterA : merge.afterB;
    }
    return false;
  }
}
