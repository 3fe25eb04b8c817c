package beth.sql;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Copies of plans, with other columns. */
public final class PlanCopy {
  private PlanCopy() {}

  /** A copy that shares no column with the original, but those that it reads from outside. */
  public static Plan fresh(Plan plan) {
    return copy(plan, (index, column) -> column.fresh());
  }

  /** A copy with other columns, each chosen by the old one and its place among them. */
  public static Plan copy(Plan plan, BiFunction<Integer, Column, Column> columns) {
    Map<Column, Column> copies = new HashMap<>();
    Algebra.walk(
        plan,
        node ->
            node.columns()
                .forEach(c -> copies.computeIfAbsent(c, unused -> columns.apply(copies.size(), c))),
        unused -> {});
    return rename(
        plan,
        column -> {
          Column copy = copies.getOrDefault(column, column);
          return column.nullable() && !copy.nullable() ? copy.orNull() : copy;
        });
  }

  private static Scalar rename(Scalar scalar, UnaryOperator<Column> names) {
    return scalar instanceof Scalar.Ref ref
        ? names.apply(ref.column()).ref()
        : scalar.map(part -> rename(part, names), plan -> rename(plan, names));
  }

  private static Plan rename(Plan original, UnaryOperator<Column> names) {
    Plan plan = original.map(input -> rename(input, names), scalar -> rename(scalar, names));
    Function<Binding, Binding> binding = b -> new Binding(names.apply(b.column()), b.value());
    UnaryOperator<AggregateCall> call = c -> c.into(names.apply(c.column()));
    if (plan instanceof Plan.Scan scan) {
      return new Plan.Scan(scan.relation(), each(scan.columns(), names));
    } else if (plan instanceof Plan.Values values) {
      return new Plan.Values(values.rows(), each(values.columns(), names));
    } else if (plan instanceof Plan.Project project) {
      return new Plan.Project(project.input(), each(project.outputs(), binding));
    } else if (plan instanceof Plan.Aggregate group) {
      return new Plan.Aggregate(
          group.input(),
          each(group.keys(), binding),
          each(group.sets(), set -> each(set, names)),
          each(group.calls(), call));
    } else if (plan instanceof Plan.SetOperation set) {
      return new Plan.SetOperation(
          set.operator(), set.all(), set.left(), set.right(), each(set.columns(), names));
    } else if (plan instanceof Plan.Window window) {
      return new Plan.Window(
          window.input(),
          each(
              window.calls(),
              w -> new WindowCall(call.apply(w.call()), w.partition(), w.order(), w.frame())));
    }
    return plan;
  }

  private static <A, B> List<B> each(List<A> items, Function<A, B> change) {
    return items.stream().map(change).toList();
  }
}
