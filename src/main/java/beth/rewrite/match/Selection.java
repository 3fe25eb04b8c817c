package beth.rewrite.match;

import static beth.rewrite.match.Trees.concat;
import static beth.rewrite.match.Trees.conjuncts;
import static beth.rewrite.match.Trees.filter;
import static beth.rewrite.match.Trees.project;
import static beth.rewrite.match.Trees.refs;
import static beth.rewrite.match.Trees.substitute;
import static beth.rewrite.match.Trees.zip;

import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A filter and a select list over the columns of one relation. */
record Selection(List<Scalar> where, List<Scalar> values) {
  /** What a plan selects, if it does no more. */
  static Optional<Selection> of(Plan plan) {
    if (plan instanceof Plan.Scan scan) {
      return Optional.of(new Selection(List.of(), refs(scan.relation().columns())));
    } else if (!(plan instanceof Plan.Filter || plan instanceof Plan.Project)) {
      return Optional.empty();
    }
    Plan input = plan.inputs().get(0);
    return of(input)
        .map(
            below -> {
              List<Scalar> own =
                  Trees.substitute(plan.scalars(), zip(input.columns(), below.values));
              return plan instanceof Plan.Filter
                  ? new Selection(concat(below.where, conjuncts(own.get(0))), below.values)
                  : new Selection(below.where, own);
            });
  }

  Selection substitute(Map<Column, Scalar> columns) {
    return new Selection(Trees.substitute(where, columns), Trees.substitute(values, columns));
  }

  Plan from(Relation relation) {
    Plan.Scan scan = Plan.Scan.of(relation);
    Selection own = substitute(zip(relation.columns(), refs(scan.columns())));
    return project(filter(scan, own.where), own.values);
  }
}
