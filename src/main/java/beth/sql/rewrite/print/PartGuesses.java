package beth.sql.rewrite.print;

import beth.sql.rewrite.print.Operand.Alias;
import beth.sql.rewrite.print.Operand.Column;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Puts together the SELECTs for the parts of a summary, which have NULL for each other's extrema.
 */
final class PartGuesses {
  private PartGuesses() {}

  /** One SELECT for any that take different extrema from the same rows. */
  static List<Select> sideBySide(List<Select> selects, Set<Integer> extrema) {
    List<Select> merged = new ArrayList<>();
    for (Select select : selects) {
      int i = 0;
      while (i < merged.size() && !fit(merged.get(i), select, extrema)) {
        i++;
      }
      if (i == merged.size()) {
        merged.add(select);
      } else {
        merged.set(i, select.withHead(filled(merged.get(i), select)));
      }
    }
    return merged;
  }

  private static boolean fit(Select a, Select b, Set<Integer> extrema) {
    for (int i = 0; i < a.head().size(); i++) {
      Operand ours = a.head().get(i);
      Operand theirs = b.head().get(i);
      boolean gap = ours instanceof Operand.Null || theirs instanceof Operand.Null;
      if (!ours.equals(theirs) && !(gap && extrema.contains(i))) {
        return false;
      }
    }
    return a.from().equals(b.from()) && a.where().equals(b.where());
  }

  private static List<Operand> filled(Select a, Select b) {
    List<Operand> head = new ArrayList<>(a.head());
    for (int i = 0; i < head.size(); i++) {
      head.set(i, head.get(i) instanceof Operand.Null ? b.head().get(i) : head.get(i));
    }
    return head;
  }

  /**
   * If each part is one plain SELECT, the views hold the groups already, and need only be joined.
   */
  static Stream<Draft> joined(Draft draft) {
    Set<Integer> extrema = draft.extrema().keySet();
    if (draft.selects().size() != extrema.size()
        || draft.selects().stream().anyMatch(Select::hasSubquery)) {
      return Stream.empty();
    }
    List<Select> selects = sideBySide(draft.selects(), extrema);
    Optional<Select> all = Optional.of(selects.get(0));
    for (Select next : selects.subList(1, selects.size())) {
      all = all.flatMap(select -> join(select, next, extrema));
    }
    return all.stream().map(select -> new Draft(List.of(select)));
  }

  private static Optional<Select> join(Select a, Select b, Set<Integer> extrema) {
    if (!Collections.disjoint(a.from(), b.from())) {
      return Optional.empty();
    }
    Clause where = Clause.and(a.where(), b.where());
    for (int i = 0; i < a.head().size(); i++) {
      if (!extrema.contains(i) && b.head().get(i) instanceof Column key) {
        where = Clause.and(where, Clause.compare(key, Clause.Operator.SAME, a.head().get(i)));
      }
    }
    List<Alias> from = Stream.concat(a.from().stream(), b.from().stream()).toList();
    return Optional.of(
        new Select(filled(a, b), from, List.of(), Nullness.DECLARED.simplify(where)));
  }
}
