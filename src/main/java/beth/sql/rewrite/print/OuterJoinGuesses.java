package beth.sql.rewrite.print;

import beth.sql.rewrite.print.Operand.Alias;
import beth.sql.rewrite.print.Select.LeftJoin;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A proof finds a left join as a union: the rows with every match, and those with fewer. The guess
 * is the widest SELECT, with the views that the narrowest lacks joined by LEFT JOIN.
 */
final class OuterJoinGuesses {
  private OuterJoinGuesses() {}

  static Stream<Draft> of(List<Select> selects) {
    Comparator<Select> byWidth = Comparator.comparingInt(select -> select.from().size());
    Select wide = selects.stream().max(byWidth).orElseThrow();
    return selects.stream()
        .sorted(byWidth)
        .filter(narrow -> !narrow.from().isEmpty() && narrow.from().size() < wide.from().size())
        .filter(narrow -> wide.from().containsAll(narrow.from()))
        .flatMap(narrow -> guess(wide, narrow).stream())
        .distinct()
        .map(select -> new Draft(List.of(select)));
  }

  private static Optional<Select> guess(Select wide, Select narrow) {
    List<Alias> waiting = new ArrayList<>(wide.from());
    waiting.removeAll(narrow.from());
    List<Alias> padded = List.copyOf(waiting);
    Clause rest = wide.where().keeping(part -> padded.stream().anyMatch(part::mentions));
    if (rest.hasSubquery() || wide.headHasSubquery()) {
      // How a subquery is written depends on which columns can be NULL, and padding changes that.
      return Optional.empty();
    }
    List<Alias> joined = new ArrayList<>(narrow.from());
    List<LeftJoin> joins = new ArrayList<>();
    while (!waiting.isEmpty()) {
      Optional<Alias> next =
          waiting.stream()
              .filter(a -> joined.stream().anyMatch(on(a, waiting, rest)::mentions))
              .findFirst();
      Alias table = next.orElse(waiting.get(0));
      joins.add(new LeftJoin(table, on(table, waiting, rest)));
      waiting.remove(table);
      joined.add(table);
    }
    Clause where = wide.where().keeping(part -> padded.stream().noneMatch(part::mentions));
    List<Operand> head = new ArrayList<>();
    for (int i = 0; i < wide.head().size(); i++) {
      head.add(
          value(new Equalities(wide.where()).of(wide.head().get(i)), narrow.head().get(i), joins));
    }
    return Optional.of(new Select(head, narrow.from(), joins, where));
  }

  /** The conditions on a view that read none of those still to be joined. */
  private static Clause on(Alias table, List<Alias> waiting, Clause conditions) {
    return conditions.keeping(
        part ->
            part.mentions(table)
                && waiting.stream().noneMatch(a -> !a.equals(table) && part.mentions(a)));
  }

  /** Of some values that are equal where all match, one that also fits the rows with no match. */
  private static Operand value(List<Operand> equal, Operand unmatched, List<LeftJoin> joins) {
    if (equal.contains(unmatched)) {
      return unmatched;
    }
    for (LeftJoin join : joins) {
      for (Operand value : equal) {
        if (value instanceof Operand.Column column && column.table().equals(join.table())) {
          return unmatched instanceof Operand.Null || unmatched.hasSubquery()
              ? column
              : new Operand.Case(new Clause.NullTest(column, true), unmatched, column);
        }
      }
    }
    return equal.get(0);
  }
}
