package beth.sql.print;

import beth.sql.Plan.JoinKind;
import beth.sql.Scalar;
import java.util.ArrayList;
import java.util.List;

/**
 * Moves the conditions that link the items of a {@code FROM} out of {@code WHERE} to their joins.
 */
record JoinPlacement(Referents referents) {
  void place(SelectBlock block) {
    if (block.from.stream().allMatch(item -> item.kind == JoinKind.INNER && item.on.isEmpty())) {
      connect(block);
    }
    for (Scalar condition : List.copyOf(block.where)) {
      List<FromItem> linked = linked(condition, block.from);
      if (linked.size() > 1) {
        FromItem last = linked.get(linked.size() - 1);
        // A full join further on would pad the rows that the condition is to remove.
        if (last.kind == JoinKind.INNER
            && block.from.stream()
                .skip(block.from.indexOf(last))
                .noneMatch(item -> item.kind == JoinKind.FULL)) {
          last.on.add(condition);
          block.where.remove(condition);
        }
      }
    }
  }

  private List<FromItem> linked(Scalar condition, List<FromItem> items) {
    return referents.contains(condition, Referent.Inner.class)
        ? List.of()
        : items.stream()
            .filter(item -> referents.reads(condition, item.columns::contains))
            .toList();
  }

  /** Brings a table forward where that spares a cross join. */
  private void connect(SelectBlock block) {
    List<FromItem> items = block.from;
    List<List<FromItem>> links = block.where.stream().map(c -> linked(c, items)).toList();
    for (int next = 1; next < items.size(); next++) {
      for (int i = next; i < items.size(); i++) {
        FromItem item = items.get(i);
        List<FromItem> seen = new ArrayList<>(items.subList(0, next));
        seen.add(item);
        // A derived table may be lateral, and so must stay behind what it reads.
        if ((i == next || item.relation != null)
            && links.stream()
                .anyMatch(l -> l.size() > 1 && l.contains(item) && seen.containsAll(l))) {
          items.add(next, items.remove(i));
          break;
        }
      }
    }
  }
}
