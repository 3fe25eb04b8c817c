package beth.sql.rewrite.encode;

import beth.nrc.Expr;
import beth.nrc.Expr.SetOperator;
import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.Plan;
import beth.sql.rewrite.plan.Report;
import java.util.List;

/**
 * States when a query has no duplicates, as a claim about sets for the prover. If no input of a
 * step has duplicates, a row of the input is known by its values, and the claim is that no two of
 * them give the same output.
 */
final class Duplicates {
  private final Plans plans;

  Duplicates(Plans plans) {
    this.plans = plans;
  }

  Expr absentFrom(Report report) {
    if (report.distinct()) {
      return Expr.Truth.TRUE;
    }
    Plan plan = report.plan();
    return report.computes()
        ? and(absentFrom(plan), determine(plan, report.shown(), plan.columns()))
        : absentFrom(plan);
  }

  private Expr absentFrom(Plan plan) {
    if (plan.plainlyDistinct()) {
      return Expr.Truth.TRUE;
    } else if (plan instanceof Plan.Scan scan) {
      return scan.relation().definition().map(this::absentFrom).orElse(Expr.Truth.FALSE);
    } else if (plan instanceof Plan.Filter filter) {
      return absentFrom(filter.input());
    } else if (plan instanceof Plan.Project project) {
      Plan input = project.input();
      return and(absentFrom(input), determine(project, project.columns(), input.columns()));
    } else if (plan instanceof Plan.Join join) {
      Expr sides = and(absentFrom(join.left()), absentFrom(join.right()));
      // A row of NULLs on each side of a full join would be padded to the same row.
      return join.kind() == Plan.JoinKind.FULL
          ? and(sides, Expr.Or.of(List.of(hasNoNullRow(join.left()), hasNoNullRow(join.right()))))
          : sides;
    }
    Plan.Combine all = (Plan.Combine) plan;
    if (all.operator() == SetOperator.INTERSECT) {
      return Expr.Or.of(List.of(absentFrom(all.left()), absentFrom(all.right())));
    }
    Rows left = plans.rows(all.left(), Rows.ONE);
    Rows right = plans.rows(all.right(), Rows.ONE);
    Expr shared = Truths.same(left.cells(all.left().columns()), right.cells(all.right().columns()));
    return and(
        and(absentFrom(all.left()), absentFrom(all.right())),
        left.then(right).where(shared).none());
  }

  private Expr determine(Plan plan, List<Attribute> given, List<Attribute> rest) {
    return Truths.determine(plans.rows(plan, Rows.ONE), plans.rows(plan, Rows.ONE), given, rest);
  }

  private Expr hasNoNullRow(Plan plan) {
    Rows rows = plans.rows(plan, Rows.ONE);
    return rows.every(
        Expr.Or.of(
            plan.columns().stream()
                .map(column -> plans.truths().present(rows.cell(column), column.domain()))
                .toList()));
  }

  private static Expr and(Expr a, Expr b) {
    return Expr.And.of(List.of(a, b));
  }
}
