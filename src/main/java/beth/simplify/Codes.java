package beth.simplify;

import beth.nrc.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Numbers atoms and sets, so that equal values have equal codes and rows are arrays of codes. */
final class Codes {
  private final Map<Value, Integer> atomCodes = new HashMap<>();
  private final List<Value> atoms = new ArrayList<>();
  private final Map<Rows, Integer> setCodes = new HashMap<>();
  private final List<Rows> sets = new ArrayList<>();

  /** Sorted rows without duplicates. */
  private static final class Rows {
    final int[][] rows;

    Rows(int[][] rows) {
      this.rows = rows;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Rows that && Arrays.deepEquals(rows, that.rows);
    }

    @Override
    public int hashCode() {
      return Arrays.deepHashCode(rows);
    }
  }

  /** The code of an atom or a set. */
  int of(Value leaf) {
    if (leaf instanceof Value.SetValue set) {
      List<int[]> rows = new ArrayList<>();
      for (Value member : set.members()) {
        rows.add(row(member));
      }
      return set(rows);
    }
    Integer known = atomCodes.putIfAbsent(leaf, atoms.size());
    if (known == null) {
      atoms.add(leaf);
    }
    return known == null ? atoms.size() - 1 : known;
  }

  int[] row(Value value) {
    List<Value> leaves = value.leaves();
    int[] row = new int[leaves.size()];
    for (int i = 0; i < row.length; i++) {
      row[i] = of(leaves.get(i));
    }
    return row;
  }

  /** The code of the set of some rows, which this sorts. */
  int set(List<int[]> rows) {
    rows.sort(Arrays::compare);
    int[][] distinct = new int[rows.size()][];
    int count = 0;
    for (int[] row : rows) {
      if (count == 0 || !Arrays.equals(distinct[count - 1], row)) {
        distinct[count++] = row;
      }
    }
    Rows key = new Rows(Arrays.copyOf(distinct, count));
    Integer known = setCodes.putIfAbsent(key, sets.size());
    if (known == null) {
      sets.add(key);
    }
    return known == null ? sets.size() - 1 : known;
  }

  int[][] members(int set) {
    return sets.get(set).rows;
  }

  boolean contains(int set, int[] row) {
    return Arrays.binarySearch(members(set), row, Arrays::compare) >= 0;
  }

  Value atom(int code) {
    return atoms.get(code);
  }

  int compareAtoms(int a, int b) {
    return atoms.get(a).compareTo(atoms.get(b));
  }
}
