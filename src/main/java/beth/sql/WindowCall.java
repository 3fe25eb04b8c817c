package beth.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;

/** {@code call OVER (PARTITION BY … ORDER BY … frame)}. */
public record WindowCall(
    AggregateCall call, List<Scalar> partition, List<SortKey> order, Frame frame) {
  /**
   * The rows that the call sees.
   *
   * @param from relative to the current row, and negative before it; empty if unbounded
   */
  public record Frame(Unit unit, OptionalLong from, OptionalLong to) {
    public static final Frame DEFAULT =
        new Frame(Unit.RANGE, OptionalLong.empty(), OptionalLong.of(0));

    /** What the bounds count. */
    public enum Unit {
      ROWS,
      RANGE,
      GROUPS
    }
  }

  public WindowCall {
    partition = List.copyOf(partition);
    order = List.copyOf(order);
  }

  public List<Scalar> scalars() {
    List<Scalar> all = new ArrayList<>(call.scalars());
    all.addAll(partition);
    order.forEach(key -> all.add(key.value()));
    return all;
  }

  public WindowCall map(UnaryOperator<Scalar> scalars) {
    return new WindowCall(
        call.map(scalars),
        partition.stream().map(scalars).toList(),
        order.stream().map(key -> key.map(scalars)).toList(),
        frame);
  }
}
