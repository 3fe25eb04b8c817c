package beth.undo;

import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Scalar;
import beth.sql.SqlType;
import beth.sql.WindowCall;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Puts the rows that tables have now in the place of their scans. Selections, projections, joins
 * and unions are multiplied out, so that each value shows what it is made from.
 */
final class Inlining {
  private final Execution run;

  /** A row for each of a plan's, with a value for each column of the plan that it stands for. */
  record Part(Plan from, Map<Column, Scalar> row) {
    List<Scalar> values(List<Column> columns) {
      return columns.stream().map(column -> Objects.requireNonNull(row.get(column))).toList();
    }
  }

  Inlining(Execution run) {
    this.run = run;
  }

  List<Part> parts(Plan plan) {
    List<Part> parts = new ArrayList<>();
    if (plan instanceof Plan.Scan scan) {
      TableDef table = run.state().find(PgNames.of(scan.relation().path())).orElseThrow();
      for (Contents.Branch branch : run.contents(table).map(Contents.Branch::fresh).branches()) {
        parts.add(new Part(branch.from(), branch.as(scan.columns(), table.columns())));
      }
    } else if (plan instanceof Plan.Project project) {
      for (Part part : parts(project.input())) {
        List<Scalar> values = project.scalars().stream().map(v -> scalar(v, part.row())).toList();
        parts.add(new Part(part.from(), Plans.zip(project.columns(), values)));
      }
    } else if (plan instanceof Plan.Filter filter) {
      for (Part part : parts(filter.input())) {
        Scalar condition = scalar(filter.condition(), part.row());
        parts.add(new Part(Algebra.filter(part.from(), condition), part.row()));
      }
    } else if (plan instanceof Plan.Sort sort && !sort.cuts()) {
      return parts(sort.input());
    } else if (plan instanceof Plan.Join join && join.kind() == Plan.JoinKind.INNER) {
      for (Part left : parts(join.left())) {
        parts(join.right()).forEach(right -> parts.add(joined(join, left, right)));
      }
    } else if (plan instanceof Plan.Join join && join.kind() == Plan.JoinKind.LEFT) {
      for (Part left : parts(join.left())) {
        parts.add(joined(join, left, whole(plan(join.right()))));
      }
    } else if (plan instanceof Plan.SetOperation union
        && union.all()
        && union.operator() == Plan.SetOperator.UNION) {
      for (Plan side : union.inputs()) {
        for (Part part : parts(side)) {
          parts.add(new Part(part.from(), Plans.zip(union.columns(), part.values(side.columns()))));
        }
      }
    } else if (plan instanceof Plan.Window window
        && run.mode() != Execution.Mode.SAMPLE
        && window.calls().stream().allMatch(Inlining::numbers)) {
      Part all = whole(plan(window.input()));
      for (WindowCall call : window.calls()) {
        all.row().put(call.call().column(), run.generators().key(all.from(), SqlType.BIGINT));
      }
      parts.add(all);
    } else if (plan instanceof Plan.Values values && values.rows().size() == 1) {
      List<Scalar> row = values.scalars().stream().map(v -> scalar(v, Map.of())).toList();
      parts.add(new Part(Plan.Values.ONE_ROW, Plans.zip(values.columns(), row)));
    } else {
      parts.add(whole(plan.map(this::plan, value -> scalar(value, Map.of()))));
    }
    return parts;
  }

  /** Whether a call numbers all the rows, and so is a generated key. */
  private static boolean numbers(WindowCall call) {
    return call.call().function().equals("row_number") && call.partition().isEmpty();
  }

  private static Part whole(Plan plan) {
    Map<Column, Scalar> row = new HashMap<>();
    plan.columns().forEach(column -> row.put(column, column.orNull().ref()));
    return new Part(plan, row);
  }

  private Part joined(Plan.Join join, Part left, Part right) {
    Map<Column, Scalar> row = new HashMap<>(left.row());
    right.row().forEach((column, value) -> row.put(column, Algebra.substitute(value, left.row())));
    Plan lateral = Algebra.substitute(right.from(), left.row());
    return new Part(
        new Plan.Join(join.kind(), left.from(), lateral, scalar(join.condition(), row)), row);
  }

  Plan plan(Plan plan) {
    return Plans.union(
        parts(plan).stream().map(p -> Plans.select(p.from(), p.values(plan.columns()))).toList(),
        plan.columns());
  }

  /** A scalar of a statement, for one row. */
  Scalar scalar(Scalar scalar, Map<Column, Scalar> row) {
    return Algebra.substitute(inlined(scalar), row);
  }

  private Scalar inlined(Scalar scalar) {
    return scalar instanceof Scalar.Exists exists
        ? new Scalar.Exists(plan(Plans.select(exists.plan(), List.of(Scalar.Literal.of(1)))))
        : scalar.map(this::inlined, this::plan);
  }
}
