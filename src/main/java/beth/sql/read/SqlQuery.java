package beth.sql.read;

import beth.sql.Identifier;
import beth.sql.Plan.SetOperator;
import beth.sql.UnsupportedSql;
import beth.sql.read.SqlExpression.Name;
import beth.sql.read.SqlExpression.Operation;
import beth.sql.read.SqlExpression.Ordering;
import beth.sql.read.SqlExpression.Over;
import beth.sql.read.SqlExpression.Row;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** A query as it is written, before its names are resolved. */
sealed interface SqlQuery {
  Extent at();

  /**
   * One block.
   *
   * @param groupBy an operation whose operands are the items, if there is the clause
   */
  record Select(
      Extent at,
      boolean distinct,
      List<SqlExpression> distinctOn,
      List<Item> items,
      Optional<TableReference> from,
      Optional<SqlExpression> where,
      Optional<Operation> groupBy,
      Optional<SqlExpression> having,
      Map<Identifier, Over> windows,
      Optional<SqlExpression> qualify)
      implements SqlQuery {}

  /** An item of a select list. */
  record Item(SqlExpression value, Optional<Identifier> alias) {}

  /** A set operation, whose place is that of its keyword. */
  record Combined(Extent at, SetOperator operator, boolean all, SqlQuery left, SqlQuery right)
      implements SqlQuery {}

  /** {@code VALUES}. */
  record Rows(Extent at, List<Row> rows) implements SqlQuery {}

  /** {@code WITH}. */
  record With(Extent at, boolean recursive, List<Named> queries, SqlQuery body)
      implements SqlQuery {}

  /** A query of a {@code WITH}. */
  record Named(Alias alias, SqlQuery query) {}

  /** {@code ORDER BY}, {@code OFFSET} and {@code LIMIT}. */
  record Ordered(
      Extent at,
      SqlQuery body,
      List<Ordering> order,
      long offset,
      OptionalLong limit,
      boolean withTies)
      implements SqlQuery {
    boolean cuts() {
      return offset > 0 || limit.isPresent();
    }
  }

  /** A query in parentheses that is not understood, which matters only if it is used. */
  record Refused(Extent at, UnsupportedSql failure) implements SqlQuery {}

  /** A new name for a table, and for its first columns. */
  record Alias(Extent at, Identifier name, List<Identifier> columns) {}

  /** What {@code FROM} reads. */
  sealed interface TableReference {
    Optional<Alias> alias();
  }

  /** A table, a view or a query of a {@code WITH}. */
  record Table(Extent at, boolean only, List<Identifier> path, Optional<Alias> alias)
      implements TableReference {}

  /** A subquery. */
  record Derived(SqlQuery query, boolean lateral, Optional<Alias> alias)
      implements TableReference {}

  /** {@code generate_series(1, count)}. */
  record Series(Extent at, SqlExpression count, Optional<Alias> alias) implements TableReference {}

  /** A comma and {@code CROSS JOIN} are inner joins without a condition. */
  enum JoinType {
    INNER,
    LEFT,
    RIGHT,
    FULL,
    SEMI,
    ANTI
  }

  /** A join, whose place is that of its keywords. */
  record Joined(
      Extent at,
      JoinType type,
      TableReference left,
      TableReference right,
      boolean natural,
      List<Name> using,
      Optional<SqlExpression> on,
      Optional<Alias> alias)
      implements TableReference {}
}
