package beth.undo;

import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Scalar;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The old columns and generated keys that the values of a table's column are made from. */
final class Origins {
  private final Map<Column, List<Scalar>> definitions = new HashMap<>();
  private final Map<Column, Object> sources = new HashMap<>();
  private final Set<Object> found = new LinkedHashSet<>();
  private final Set<Column> seen = new HashSet<>();

  private Origins() {}

  /** Columns of the old tables, names of generators, and literals. */
  static Set<Object> of(Contents contents, int column) {
    Origins origins = new Origins();
    for (Contents.Branch branch : contents.branches()) {
      Scalar value = branch.value(column);
      Algebra.walk(Plans.select(branch.from(), List.of(value)), origins::note, unused -> {});
      origins.follow(value);
    }
    return origins.found;
  }

  private void note(Plan plan) {
    for (int i = 0; i < plan.columns().size(); i++) {
      int at = i;
      Column column = plan.columns().get(i);
      if (plan instanceof Plan.Scan scan) {
        sources.put(column, scan.relation().columns().get(i));
      } else if (plan instanceof Plan.Project
          || (plan instanceof Plan.Aggregate g && i < g.keys().size())) {
        definitions.computeIfAbsent(column, unused -> new ArrayList<>()).add(plan.scalars().get(i));
      } else if (plan instanceof Plan.Values values) {
        definitions.put(column, values.rows().stream().map(row -> row.get(at)).toList());
      } else if (plan instanceof Plan.SetOperation) {
        definitions.put(
            column, Plans.refs(plan.inputs().stream().map(p -> p.columns().get(at)).toList()));
      } else if (plan instanceof Plan.Window window && i >= window.input().columns().size()) {
        sources.put(column, column.name().text());
      }
    }
  }

  private void follow(Scalar value) {
    if (value instanceof Scalar.Ref ref && seen.add(ref.column())) {
      Optional.ofNullable(sources.get(ref.column())).ifPresent(found::add);
      definitions.getOrDefault(ref.column(), List.of()).forEach(this::follow);
    } else if (value instanceof Scalar.Case choice) {
      choice.branches().forEach(when -> follow(when.result()));
      follow(choice.otherwise());
    } else if (value instanceof Scalar.Subquery subquery) {
      follow(subquery.plan().columns().get(0).ref());
    } else if (value instanceof Scalar.Leaf || Laws.constant(value).isPresent()) {
      Laws.constant(value)
          .filter(datum -> !datum.isNull())
          .ifPresent(
              datum -> found.add(new Scalar.Literal(datum, Assignments.unsized(value.type()))));
    } else {
      value.operands().stream()
          .filter(part -> !(part instanceof Scalar.Literal) || isChoice(value))
          .forEach(this::follow);
    }
  }

  private static boolean isChoice(Scalar value) {
    return value instanceof Scalar.Call call && call.routine().is("coalesce");
  }
}
