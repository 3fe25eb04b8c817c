package beth.sql.read;

import beth.sql.Binding;
import beth.sql.Column;
import beth.sql.Plan;
import java.util.List;

/** Calcite's {@code (VALUES)}, which has no rows and does not say what its columns are. */
final class EmptyValues {
  static final Plan PLAN = new Plan.Values(List.of(), List.of());

  private EmptyValues() {}

  /** Whether it leaves a plan without rows, so that any column may be taken to be there. */
  static boolean empties(Plan plan) {
    if (plan instanceof Plan.Join join) {
      return join.kind() == Plan.JoinKind.INNER
          ? empties(join.left()) || empties(join.right())
          : join.kind() == Plan.JoinKind.LEFT && empties(join.left());
    }
    return plan instanceof Plan.Unary unary
        ? !(plan instanceof Plan.Aggregate) && empties(unary.input())
        : plan.equals(PLAN);
  }

  /** A side of a set operation, as wide as the other if its own width is not known. */
  static Plan like(Plan side, List<Column> other) {
    return empties(side) && side.columns().size() < other.size()
        ? new Plan.Project(
            PLAN, other.stream().map(column -> Binding.of(column.name(), Literals.NULL)).toList())
        : side;
  }
}
