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
 * A relation, a derived table or a join in parentheses, and how it is joined to the items before
 * it.
 */
final class FromItem {
  final @Nullable Relation relation;
  final @Nullable SelectBlock query;
  final List<FromItem> joined;
  final List<Column> columns;
  final List<Scalar> on = new ArrayList<>();
  JoinKind kind = JoinKind.INNER;

  private FromItem(
      @Nullable Relation relation,
      @Nullable SelectBlock query,
      List<FromItem> joined,
      List<Column> columns) {
    this.relation = relation;
    this.query = query;
    this.joined = List.copyOf(joined);
    this.columns = List.copyOf(columns);
  }

  static FromItem table(Relation relation, List<Column> columns) {
    return new FromItem(relation, null, List.of(), columns);
  }

  static FromItem derived(SelectBlock query, List<Column> columns) {
    return new FromItem(null, query, List.of(), columns);
  }

  /** The items as one. */
  static FromItem of(List<FromItem> items) {
    return items.size() == 1
        ? items.get(0)
        : new FromItem(
            null, null, items, items.stream().flatMap(item -> item.columns.stream()).toList());
  }

  /** The relations and derived tables. */
  Stream<FromItem> leaves() {
    return joined.isEmpty() ? Stream.of(this) : joined.stream().flatMap(FromItem::leaves);
  }
}
