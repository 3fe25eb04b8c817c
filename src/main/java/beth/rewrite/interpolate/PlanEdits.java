package beth.rewrite.interpolate;

import beth.sql.Algebra;
import beth.sql.Plan;
import beth.sql.Scalar;
import java.util.List;
import java.util.Optional;

/** Small changes that make a decoded plan plainer, and that may or may not keep its meaning. */
public final class PlanEdits {
  private int skip;

  private PlanEdits(int skip) {
    this.skip = skip;
  }

  /** The plan with one edit, counted from 0; empty if it has fewer. */
  public static Optional<Plan> nth(Plan plan, int edit) {
    PlanEdits edits = new PlanEdits(edit);
    Plan edited = edits.plan(plan);
    return edits.skip < 0 ? Optional.of(edited) : Optional.empty();
  }

  /** How many operators of a plan remove duplicates. */
  public static int merges(Plan plan) {
    boolean merges =
        plan instanceof Plan.Distinct
            || (plan instanceof Plan.SetOperation operation && !operation.all());
    return (merges ? 1 : 0) + plan.inputs().stream().mapToInt(PlanEdits::merges).sum();
  }

  private boolean next() {
    return skip-- == 0;
  }

  private Plan plan(Plan plan) {
    if (plan instanceof Plan.Distinct distinct && next()) {
      return distinct.input();
    } else if (plan instanceof Plan.SetOperation union
        && union.operator() == Plan.SetOperator.UNION
        && !union.all()
        && next()) {
      return new Plan.SetOperation(
          union.operator(), true, union.left(), union.right(), union.columns());
    } else if (plan instanceof Plan.Filter filter && next()) {
      return filter.input();
    }
    return plan.map(this::plan, this::scalar);
  }

  private Scalar scalar(Scalar scalar) {
    if (scalar instanceof Scalar.Junction junction) {
      for (Scalar part : junction.operands()) {
        if (next()) {
          List<Scalar> others =
              junction.operands().stream().filter(other -> !other.equals(part)).toList();
          return junction.conjunctive() ? Algebra.and(others) : Algebra.or(others);
        }
      }
    } else if (scalar instanceof Scalar.Comparison test && test.comparator().nullSafe() && next()) {
      return new Scalar.Comparison(
          test.comparator() == Scalar.Comparator.DISTINCT
              ? Scalar.Comparator.NOT_EQUAL
              : Scalar.Comparator.EQUAL,
          test.left(),
          test.right());
    }
    return scalar.map(this::scalar, this::plan);
  }
}
