package beth.sql.read;

import beth.sql.Identifier;
import beth.sql.Scalar;
import beth.sql.SqlType;
import beth.sql.WindowCall.Frame;
import beth.sql.read.FromRange.Field;
import beth.sql.read.SqlQuery.Item;
import java.util.List;
import java.util.Optional;

/** An expression as it is written, before its names are resolved. */
sealed interface SqlExpression {
  Extent at();

  /** NULL, a truth value or a parameter. */
  record Constant(Extent at, Scalar value) implements SqlExpression {}

  /** A number, with its sign. */
  record Numeral(Extent at, String digits) implements SqlExpression {}

  /** A string. */
  record Text(Extent at, String value) implements SqlExpression {}

  /** A column, or a function that needs no parentheses. */
  record Name(Extent at, List<Identifier> path) implements SqlExpression {}

  /** {@code *} or {@code t.*}, with DuckDB's {@code EXCLUDE} and {@code REPLACE}. */
  record Star(Extent at, List<Identifier> table, List<Identifier> excluded, List<Item> replaced)
      implements SqlExpression {}

  /** One of the columns that a star stands for. */
  record Expanded(Extent at, Field field) implements SqlExpression {}

  /** {@code (a, b)}. */
  record Row(Extent at, List<SqlExpression> items) implements SqlExpression {}

  /** An operator, named by its symbol or its words. Also CASE, ARRAY and the grouping sets. */
  record Operation(Extent at, String operator, List<SqlExpression> operands)
      implements SqlExpression {}

  /**
   * A cast, or a literal after the name of its type.
   *
   * @param element the type of the elements if the type is an array, and else the type itself
   */
  record Conversion(Extent at, SqlExpression operand, SqlType type, SqlType element)
      implements SqlExpression {}

  /** {@code COLLATE}. */
  record Collated(Extent at, SqlExpression operand, List<Identifier> collation)
      implements SqlExpression {}

  /** A call. {@code count(*)} has no arguments. */
  record Invocation(
      Extent at,
      List<Identifier> path,
      List<SqlExpression> arguments,
      Modifiers modifiers,
      Optional<Over> over)
      implements SqlExpression {}

  /** What only an aggregate may have. */
  record Modifiers(
      boolean distinct, List<Ordering> order, boolean withinGroup, Optional<SqlExpression> filter) {
    static final Modifiers NONE = new Modifiers(false, List.of(), false, Optional.empty());
  }

  /** An item of {@code ORDER BY}. */
  record Ordering(SqlExpression value, boolean descending, boolean nullsFirst) {}

  /**
   * A window, which may build on a named one.
   *
   * @param understood false if the algebra has no such frame
   */
  record Over(
      Extent at,
      Optional<Identifier> base,
      List<SqlExpression> partition,
      List<Ordering> order,
      Optional<Frame> frame,
      boolean understood) {}

  /** A subquery as a value, or after {@code EXISTS}. */
  record Inner(Extent at, SqlQuery query, boolean exists) implements SqlExpression {}

  /** {@code ANY} or {@code ALL} of a subquery or an array, and {@code IN} with a subquery. */
  record Quantified(
      Extent at, SqlExpression left, String operator, boolean all, SqlExpression right)
      implements SqlExpression {}

  /** An expression whose end is known, but not its meaning. */
  record Opaque(Extent at, String construct) implements SqlExpression {}
}
