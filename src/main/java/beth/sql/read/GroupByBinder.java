package beth.sql.read;

import beth.sql.Algebra;
import beth.sql.Scalar;
import beth.sql.Scalar.Unread;
import beth.sql.SqlDialect;
import beth.sql.read.FromRange.Field;
import beth.sql.read.NameScope.Place;
import beth.sql.read.SqlExpression.Name;
import beth.sql.read.SqlExpression.Operation;
import beth.sql.read.SqlExpression.Row;
import beth.sql.read.SqlQuery.Item;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** Binds {@code GROUP BY}, and writes out its grouping sets. */
record GroupByBinder(BindingContext context, NameScope scope, SelectList list) {
  private static final int MOST_SETS = 4096;

  void bind(Operation clause) {
    ScalarBinder scalars = new ScalarBinder(context, scope);
    List<List<SqlExpression>> sets = List.of(List.of());
    for (SqlExpression item : clause.operands()) {
      sets = product(item.at(), sets, sets(item));
    }
    if (clause.operator().equals("all")) {
      sets =
          List.of(
              list.items.stream()
                  .map(Item::value)
                  .filter(value -> variesByRow(scalars.trial(value)))
                  .toList());
      if (sets.get(0).isEmpty()) {
        return;
      }
    }
    scope.groups.groupBy(
        sets,
        key -> context.understood(scope.in(Place.GROUP_BY, () -> scalars.key(key, "GROUP BY"))),
        clause.operator().equals("distinct"));
  }

  private static boolean variesByRow(Scalar value) {
    return value instanceof Unread unread
        ? !unread.reason().equals(ScalarBinder.NO_ROW_VALUE.reason())
        : !Algebra.reads(value).isEmpty();
  }

  private List<List<SqlExpression>> sets(SqlExpression item) {
    String kind = item instanceof Operation operation ? operation.operator() : "";
    if (!kind.matches("grouping|rollup|cube")) {
      return List.of(keys(item));
    }
    List<SqlExpression> parts = ((Operation) item).operands();
    if (kind.equals("grouping")) {
      return parts.stream().flatMap(part -> sets(part).stream()).toList();
    }
    List<List<SqlExpression>> sets = List.of(List.of());
    for (SqlExpression part : parts) {
      sets =
          kind.equals("cube")
              ? product(item.at(), sets, List.of(keys(part), List.of()))
              : Stream.concat(
                      product(item.at(), sets.subList(0, 1), List.of(keys(part))).stream(),
                      sets.stream())
                  .toList();
    }
    return sets;
  }

  private List<List<SqlExpression>> product(
      Extent at, List<List<SqlExpression>> first, List<List<SqlExpression>> second) {
    if ((long) first.size() * second.size() > MOST_SETS) {
      throw context.error(at, "there are more than " + MOST_SETS + " grouping sets");
    }
    return first.stream()
        .flatMap(a -> second.stream().map(b -> Stream.concat(a.stream(), b.stream()).toList()))
        .toList();
  }

  /** A name is first that of a column, and only then that of an item of the select list. */
  private List<SqlExpression> keys(SqlExpression item) {
    if (item instanceof Row row) {
      return row.items().stream().flatMap(part -> keys(part).stream()).toList();
    } else if (item instanceof Name name && name.path().size() == 1 && isColumn(name)) {
      return List.of(item);
    }
    OptionalInt position =
        list.position(item, i -> new ScalarBinder(context, scope).trial(list.items.get(i).value()));
    return List.of(position.isPresent() ? list.items.get(position.getAsInt()).value() : item);
  }

  /** Of several columns with one name, MySQL and SQLite take the one in the select list. */
  private boolean isColumn(Name name) {
    int found =
        SqlNames.find(context.dialect, name.path().get(0), scope.range.visible(), Field::name)
            .size();
    return found == 1 || (found > 1 && context.dialect == SqlDialect.POSTGRES);
  }
}
