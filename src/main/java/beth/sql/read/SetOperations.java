package beth.sql.read;

import beth.sql.Binding;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Plan.SetOperator;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Gives the two sides of a set operation the types that they have in common. */
record SetOperations(Conversions conversions) {
  Plan.SetOperation combine(SetOperator operator, boolean all, Plan left, Plan right) {
    if (left.columns().size() != right.columns().size()) {
      throw TypingFailure.invalid(
          "the sides of "
              + operator
              + " have "
              + left.columns().size()
              + " and "
              + right.columns().size()
              + " columns");
    }
    List<Binding> first = outputs(left);
    List<Binding> second = outputs(right);
    List<Column> columns = new ArrayList<>();
    for (int i = 0; i < first.size(); i++) {
      List<Scalar> sides =
          Stream.of(first.get(i).value(), second.get(i).value())
              .map(
                  side ->
                      conversions.dialect().meansPostgres() ? side : conversions.settleString(side))
              .toList();
      if (conversions.dialect() != SqlDialect.POSTGRES
          && sides.get(0).type().isString() != sides.get(1).type().isString()) {
        // PostgreSQL has made text of a column of nothing but NULL by now, and the others have not.
        sides =
            List.of(
                isNullText(left, i) ? Literals.NULL : sides.get(0),
                isNullText(right, i) ? Literals.NULL : sides.get(1));
      }
      SqlType common = conversions.common(operator.name(), sides);
      if (!all || operator != SetOperator.UNION) {
        ComparisonTyping.requireEquality(common, operator.name());
      }
      Scalar one = conversions.coerce(sides.get(0), common);
      Scalar other = conversions.coerce(sides.get(1), common);
      boolean nullable =
          switch (operator) {
            case UNION -> one.nullable() || other.nullable();
            case INTERSECT -> one.nullable() && other.nullable();
            case EXCEPT -> one.nullable();
          };
      columns.add(
          new Column(
              first.get(i).column().name(), conversions.merged(List.of(one, other)), nullable));
      first.set(i, rebound(first.get(i), one));
      second.set(i, rebound(second.get(i), other));
    }
    return new Plan.SetOperation(
        operator, all, projected(left, first), projected(right, second), columns);
  }

  private static boolean isNullText(Plan plan, int position) {
    return plan.columns().get(position).type().isString()
        && isNull(plan, plan.columns().get(position));
  }

  /** Whether a column comes from nothing but the literal NULL. */
  private static boolean isNull(Plan plan, Column column) {
    int position = plan.columns().indexOf(column);
    if (position < 0) {
      return false;
    } else if (plan instanceof Plan.Project project) {
      Scalar value = project.outputs().get(position).value();
      return Conversions.isNull(value)
          || (value instanceof Scalar.Ref ref && isNull(project.input(), ref.column()));
    } else if (plan instanceof Plan.SetOperation) {
      return plan.inputs().stream().allMatch(side -> isNull(side, side.columns().get(position)));
    }
    return plan.inputs().stream().anyMatch(input -> isNull(input, column));
  }

  /** The select list itself if there is one, since its literals take their types from here. */
  private static List<Binding> outputs(Plan side) {
    return new ArrayList<>(
        side instanceof Plan.Project project
            ? project.outputs()
            : side.columns().stream().map(Binding::keep).toList());
  }

  private static Binding rebound(Binding output, Scalar value) {
    return value.equals(output.value()) ? output : Binding.of(output.column().name(), value);
  }

  private static Plan projected(Plan side, List<Binding> outputs) {
    return outputs.equals(outputs(side))
        ? side
        : new Plan.Project(side instanceof Plan.Project project ? project.input() : side, outputs);
  }
}
