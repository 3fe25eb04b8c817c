package beth.sql.rewrite.plan;

import java.util.List;

/**
 * A query as the user sees its result: a plan, and a last select list that may compute anything
 * from the plan's columns.
 *
 * @param distinct whether the last select list is DISTINCT
 * @param orderBy items of ORDER BY as SQL text, which name outputs by position
 */
public record Report(Plan plan, List<Output> outputs, boolean distinct, List<String> orderBy) {
  /** A column of the result. */
  public record Output(Identifier name, Template value) {}

  /** The report that shows a plan as it is. */
  public static Report of(Plan plan) {
    List<Output> outputs =
        plan.columns().stream().map(c -> new Output(c.name(), Template.of(c))).toList();
    return new Report(plan, outputs, false, List.of());
  }

  public Report orderedBy(List<String> items) {
    return new Report(plan, outputs, distinct, items);
  }

  /** Whether some output is more than a column of the plan. */
  public boolean computes() {
    return outputs.stream().anyMatch(output -> !output.value().isColumn());
  }

  /** The columns of the plan that outputs are computed from. */
  public List<Attribute> arguments() {
    return outputs.stream()
        .map(Output::value)
        .filter(value -> !value.isColumn())
        .flatMap(value -> value.holes().stream())
        .distinct()
        .toList();
  }

  /** The columns of the plan that appear in the result unchanged. */
  public List<Attribute> shown() {
    return outputs.stream()
        .map(Output::value)
        .filter(Template::isColumn)
        .map(value -> value.holes().get(0))
        .toList();
  }
}
