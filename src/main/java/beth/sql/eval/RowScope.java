package beth.sql.eval;

import beth.sql.Column;
import beth.sql.Datum;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The row that an operator is at, inside those of the operators around it. */
final class RowScope {
  private final List<Column> columns;
  private final @Nullable RowScope outer;
  private List<Datum> row = List.of();
  private int readers;

  RowScope(List<Column> columns, @Nullable RowScope outer) {
    this.columns = columns;
    this.outer = outer;
  }

  static RowScope empty() {
    return new RowScope(List.of(), null);
  }

  int width() {
    return columns.size();
  }

  List<Datum> row() {
    return row;
  }

  void moveTo(List<Datum> next) {
    row = next;
  }

  /** How many references to this row have been compiled, which shows what depends on it. */
  int readers() {
    return readers;
  }

  Supplier<Datum> reader(Column column) {
    int index = columns.indexOf(column);
    if (index >= 0) {
      readers++;
      return () -> row.get(index);
    } else if (outer == null) {
      throw new IndeterminateResult("the column " + column + " is not in scope");
    }
    return outer.reader(column);
  }
}
