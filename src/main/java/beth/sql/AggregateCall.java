package beth.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A call of an aggregate or a window function, and the column that holds its result.
 *
 * @param function in lower case: {@code count}, {@code sum}, {@code avg}, {@code min}, {@code max},
 *     {@code bool_and}, {@code bool_or} and {@code grouping} are the built-ins that proofs know
 * @param arguments none for {@code count(*)}; for {@code grouping}, the columns of keys
 * @param filter {@link Scalar.Literal#TRUE} if there is none
 * @param order the call's own {@code ORDER BY}, or its {@code WITHIN GROUP}
 */
public record AggregateCall(
    Column column,
    String function,
    boolean distinct,
    List<Scalar> arguments,
    Scalar filter,
    List<SortKey> order,
    boolean withinGroup) {
  /** The function of {@code count(distinct (a, b))}, which counts rows with NULL in them too. */
  public static final String COUNT_ROWS = "count of rows";

  public AggregateCall {
    arguments = List.copyOf(arguments);
    order = List.copyOf(order);
  }

  public static AggregateCall of(Column column, String function, Scalar... arguments) {
    return new AggregateCall(
        column, function, false, List.of(arguments), Scalar.Literal.TRUE, List.of(), false);
  }

  public List<Scalar> scalars() {
    List<Scalar> all = new ArrayList<>(arguments);
    all.add(filter);
    order.forEach(key -> all.add(key.value()));
    return all;
  }

  public AggregateCall map(UnaryOperator<Scalar> scalars) {
    return new AggregateCall(
        column,
        function,
        distinct,
        arguments.stream().map(scalars).toList(),
        scalars.apply(filter),
        order.stream().map(key -> key.map(scalars)).toList(),
        withinGroup);
  }

  /** The same call, with its result in another column. */
  public AggregateCall into(Column other) {
    return new AggregateCall(other, function, distinct, arguments, filter, order, withinGroup);
  }
}
