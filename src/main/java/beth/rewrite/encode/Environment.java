package beth.rewrite.encode;

import beth.sql.Column;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * The values of the columns in scope.
 *
 * @param query names the query that is being encoded
 * @param moment when the expressions are evaluated: a stored view has seen another {@code now()}
 */
record Environment(Map<Column, Supplier<Cell>> cells, String query, String moment) {
  static Environment of(String query, String moment) {
    return new Environment(Map.of(), query, moment);
  }

  Cell get(Column column) {
    return Objects.requireNonNull(cells.get(column), () -> "no column " + column + " is in scope")
        .get();
  }

  List<Cell> get(Collection<Column> columns) {
    return columns.stream().map(this::get).toList();
  }

  /** With further columns, whose values are given by position and computed when first needed. */
  Environment with(List<Column> columns, IntFunction<Cell> values) {
    Map<Column, Supplier<Cell>> more = new HashMap<>(cells);
    for (int i = 0; i < columns.size(); i++) {
      int position = i;
      more.put(columns.get(i), new Lazy<>(() -> values.apply(position)));
    }
    return new Environment(more, query, moment);
  }

  Environment withNulls(List<Column> columns) {
    return with(columns, i -> Cell.absent(columns.get(i).type()));
  }
}
