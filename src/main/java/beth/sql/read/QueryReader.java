package beth.sql.read;

import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Scalar;
import beth.sql.SqlType;
import java.util.List;
import java.util.function.Supplier;

/**
 * Reads queries and expressions into the algebra. Each method throws {@link
 * beth.syntax.InputException} for SQL that is not valid, and {@link UnsupportedSql} for SQL whose
 * meaning is not known.
 */
public final class QueryReader {
  private QueryReader() {}

  /** The plan of a query, in which each use of a {@code WITH} query is a copy of it. */
  public static Plan query(Fragment text, Schema schema) {
    return guarded(
        text,
        () -> {
          SqlQuery query =
              new QueryParser(SqlTokens.of(text, schema.dialect()), schema).wholeQuery();
          BindingContext context = new BindingContext(text, schema);
          return new QueryBinder(context)
              .query(query, new NameScope(context, null, FromRange.NONE));
        });
  }

  /**
   * An expression over the columns of one table, as in a constraint.
   *
   * @param wanted the type to which it is converted, or {@link SqlType#UNKNOWN} to keep its own
   */
  public static Scalar scalar(Fragment text, Schema schema, List<Column> columns, SqlType wanted) {
    return guarded(
        text,
        () -> {
          SqlExpression expression =
              new QueryParser(SqlTokens.of(text, schema.dialect()), schema).wholeExpression();
          BindingContext context = new BindingContext(text, schema);
          NameScope scope = new NameScope(context, null, FromRange.ofAnyName(columns));
          Scalar value = context.understood(new ScalarBinder(context, scope).bind(expression));
          return context.typed(
              expression.at(), () -> converted(context.conversions, value, wanted));
        });
  }

  private static Scalar converted(Conversions conversions, Scalar value, SqlType wanted) {
    if (wanted.kind() == SqlType.Kind.UNKNOWN) {
      return conversions.settle(value);
    } else if (wanted.kind() == SqlType.Kind.BOOLEAN) {
      return conversions.condition(value);
    }
    return conversions.coerce(conversions.cast(value, wanted), wanted);
  }

  private static <T> T guarded(Fragment text, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (StackOverflowError e) {
      throw text.error(0, 1, "this statement is beyond the limit on nesting");
    }
  }
}
