package beth.sql.rewrite.print;

import java.util.List;
import java.util.Map;

/**
 * A rewriting before it is text: a union of SELECTs, which may then be grouped.
 *
 * @param extrema by position, the columns of which a group keeps the greatest value (true) or the
 *     least. The other columns are the keys. If there are no extrema, there is no grouping.
 */
record Draft(List<Select> selects, Map<Integer, Boolean> extrema) {
  Draft(List<Select> selects) {
    this(selects, Map.of());
  }

  boolean isGrouped() {
    return !extrema.isEmpty();
  }
}
