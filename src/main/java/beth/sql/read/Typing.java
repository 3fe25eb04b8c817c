package beth.sql.read;

import beth.sql.AggregateCall;
import beth.sql.Plan;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import java.util.List;
import java.util.function.Supplier;

/**
 * Builds expressions as the reader would from their text, with the casts that the engine implies. A
 * literal of type {@link SqlType#UNKNOWN} takes its type from its place. Where the types do not
 * fit, each method throws {@link UnsupportedSql}.
 */
public final class Typing {
  private Typing() {}

  /** A function or an operator, by its name in lower case or its symbol. */
  public static Scalar call(SqlDialect dialect, String name, List<Scalar> arguments) {
    return typed(() -> new CallTyping(new Conversions(dialect)).call(name, arguments));
  }

  public static Scalar compare(
      SqlDialect dialect, Scalar.Comparator comparator, Scalar left, Scalar right) {
    return typed(
        () -> new ComparisonTyping(new Conversions(dialect)).compare(comparator, left, right));
  }

  public static Scalar choice(SqlDialect dialect, List<Scalar.When> branches, Scalar otherwise) {
    return typed(() -> new CallTyping(new Conversions(dialect)).choice(branches, otherwise));
  }

  /** A written cast, or the value itself if it has the type already. */
  public static Scalar cast(SqlDialect dialect, Scalar value, SqlType type) {
    return typed(() -> new Conversions(dialect).cast(value, type));
  }

  /** The call has a new column. Its filter is {@link Scalar.Literal#TRUE} if there is none. */
  public static AggregateCall aggregate(
      SqlDialect dialect, String name, boolean distinct, List<Scalar> arguments, Scalar filter) {
    return typed(
        () ->
            new CallTyping(new Conversions(dialect))
                .aggregate(name, distinct, arguments, filter, List.of(), false));
  }

  public static Plan.SetOperation setOperation(
      SqlDialect dialect, Plan.SetOperator operator, boolean all, Plan left, Plan right) {
    return typed(
        () -> new SetOperations(new Conversions(dialect)).combine(operator, all, left, right));
  }

  private static <T> T typed(Supplier<T> construction) {
    try {
      return construction.get();
    } catch (TypingFailure e) {
      throw new UnsupportedSql(String.valueOf(e.getMessage()));
    }
  }
}
