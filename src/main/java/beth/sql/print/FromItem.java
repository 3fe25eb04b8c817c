package beth.sql.print;

import beth.sql.Column;
import beth.sql.Plan.JoinKind;
import beth.sql.Relation;
import beth.sql.Scalar;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A relation, a derived table, a series or a join in parentheses, and how it is joined to the items
 * before it.
 */
final class FromItem {
  final @Nullable Relation relation;
  final @Nullable SelectBlock query;
  final @Nullable Scalar count;
  final List<FromItem> joined;
  final List<Column> columns;
  final List<Scalar> on = new ArrayList<>();
  JoinKind kind = JoinKind.INNER;

  private FromItem(
      @Nullable Relation relation,
      @Nullable SelectBlock query,
      @Nullable Scalar count,
      List<FromItem> joined,
      List<Column> columns) {
    this.relation = relation;
    this.query = query;
    this.count = count;
    this.joined = List.copyOf(joined);
    this.columns = List.copyOf(columns);
  }

  static FromItem table(Relation relation, List<Column> columns) {
    return new FromItem(relation, null, null, List.of(), columns);
  }

  static FromItem derived(SelectBlock query, List<Column> columns) {
    return new FromItem(null, query, null, List.of(), columns);
  }

  static FromItem series(Scalar count) {
    return new FromItem(null, null, count, List.of(), List.of());
  }

  /** The items as one. */
  static FromItem of(List<FromItem> items) {
    return items.size() == 1
        ? items.get(0)
        : new FromItem(
            null,
            null,
            null,
            items,
            items.stream().flatMap(item -> item.columns.stream()).toList());
  }

  /** The relations and derived tables. */
  Stream<FromItem> leaves() {
    return joined.isEmpty() ? Stream.of(this) : joined.stream().flatMap(FromItem::leaves);
  }
}
