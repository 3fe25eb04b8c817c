package beth.sql.eval;

import beth.sql.Datum;
import beth.sql.SortKey;
import beth.sql.SqlType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Rows in groups whose keys are not distinct. */
final class RowGroups {
  private final DatumOrder comparisons;
  private final List<SqlType> types;
  private final List<Group> groups = new ArrayList<>();
  private final Map<List<Datum>, Group> index = new HashMap<>();

  /** Whether keys are equal just when their {@link Bags#key} is, so that the index decides. */
  private boolean indexed = true;

  /**
   * Some rows with equal keys.
   *
   * @param shown the key as the engine shows it, which is arbitrary where the keys are not
   *     identical
   */
  record Group(List<Datum> key, List<Datum> shown, List<List<Datum>> rows) {}

  RowGroups(DatumOrder comparisons, List<SqlType> types) {
    this.comparisons = comparisons;
    this.types = types;
    for (SqlType type : types) {
      indexed &=
          type.isExactNumber() || (type.equalityIsIdentity() && type.kind() != SqlType.Kind.OTHER);
    }
  }

  List<Group> groups() {
    return groups;
  }

  Group open(List<Datum> key) {
    Group group = new Group(key, new ArrayList<>(key), new ArrayList<>());
    groups.add(group);
    index.put(Bags.key(key), group);
    return group;
  }

  void add(List<Datum> key, List<Datum> row) {
    indexed &= !SqlValues.anySymbolic(key);
    List<Group> candidates = groups;
    if (indexed) {
      Group known = index.get(Bags.key(key));
      candidates = known == null ? List.of() : List.of(known);
    }
    for (Group group : candidates) {
      if (comparisons.same(group.key(), key, types)) {
        for (int i = 0; i < key.size(); i++) {
          group.shown().set(i, comparisons.either(group.shown().get(i), key.get(i)));
        }
        group.rows().add(row);
        return;
      }
    }
    open(key).rows().add(row);
  }

  static List<List<Datum>> distinct(
      DatumOrder comparisons, List<SqlType> types, List<List<Datum>> rows) {
    RowGroups partition = new RowGroups(comparisons, types);
    rows.forEach(row -> partition.add(row, row));
    return partition.groups.stream().map(Group::shown).toList();
  }

  /** The positions of some rows in sorted order, with those that tie together. */
  static List<List<Integer>> peers(
      DatumOrder comparisons, List<List<Datum>> values, List<SortKey> keys) {
    List<List<Integer>> sorted = new ArrayList<>();
    for (int i = 0; i < values.size(); i++) {
      int low = 0;
      int high = sorted.size();
      int sign = 1;
      while (low < high && sign != 0) {
        int middle = (low + high) / 2;
        sign = comparisons.order(values.get(i), values.get(sorted.get(middle).get(0)), keys);
        low = sign > 0 ? middle + 1 : sign == 0 ? middle : low;
        high = sign < 0 ? middle : high;
      }
      if (sign != 0) {
        sorted.add(low, new ArrayList<>());
      }
      sorted.get(low).add(i);
    }
    return sorted;
  }

  /** Whether the order among some rows cannot matter. */
  static boolean identical(List<List<Datum>> rows, List<Integer> positions) {
    List<Datum> first = rows.get(positions.get(0));
    return positions.size() == 1
        || (positions.stream().allMatch(i -> rows.get(i).equals(first))
            && first.stream().noneMatch(Semantics::isArbitrary));
  }
}
