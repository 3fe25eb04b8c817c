package beth.sql.rewrite.witness;

import beth.nrc.Deadline;
import beth.nrc.Defaults;
import beth.nrc.Evaluator;
import beth.nrc.Task;
import beth.nrc.Value;
import beth.refute.Counterexample;
import beth.refute.Judge;
import beth.sql.rewrite.encode.Translation;
import beth.sql.rewrite.plan.Catalog;
import beth.sql.rewrite.plan.Datum;
import beth.sql.rewrite.plan.Relation;
import beth.sql.rewrite.plan.Report;
import beth.sql.rewrite.plan.Template;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * Two databases that satisfy the constraints and give the views the same rows.
 *
 * @param encoded the pair as codes, which the evaluator has confirmed
 * @param views the rows that both give each materialized view
 */
public record Witness(
    Catalog catalog,
    Report report,
    Counterexample encoded,
    Side first,
    Side second,
    Map<Relation, Grid> views) {
  /** A database, and the query's result on it as rows of text. */
  public record Side(Database database, List<List<String>> result) {}

  /**
   * Gives a counterexample real values, and confirms it again. Where the select list computes, the
   * results may yet be equal.
   *
   * @param spread whether to prefer values that differ widely
   * @return nothing if there are no such values, or the select list cannot be evaluated
   */
  public static Optional<Witness> of(
      Translation translation, Counterexample pair, boolean spread, Deadline deadline) {
    return Realizer.realize(translation, pair, spread)
        .flatMap(databases -> confirmed(translation, databases, deadline));
  }

  private static Optional<Witness> confirmed(
      Translation translation, List<Database> databases, Deadline deadline) {
    Task task = translation.task();
    Report report = translation.report();
    Dictionary dictionary = Dictionary.of(translation, databases);
    Counterexample encoded =
        new Counterexample(
            dictionary.encode(databases.get(0)), dictionary.encode(databases.get(1)));
    if (!new Judge(task, deadline).confirms(encoded)) {
      return Optional.empty();
    }
    List<Side> sides = new ArrayList<>();
    Map<Relation, Grid> views = new LinkedHashMap<>();
    for (Database database : databases) {
      Map<String, Value> objects =
          Evaluator.complete(
                  task.specification(), dictionary.encode(database), Defaults.PLAIN, deadline)
              .orElseThrow();
      for (Relation view : translation.inputs()) {
        if (!view.isTable()) {
          Value rows = Objects.requireNonNull(objects.get(view.name().text()));
          views.put(view, dictionary.decode(rows, view.columns()));
        }
      }
      Grid rows =
          dictionary.decode(
              Objects.requireNonNull(objects.get(translation.name())), report.plan().columns());
      result(report, rows, deadline).ifPresent(result -> sides.add(new Side(database, result)));
    }
    return sides.size() < 2
        ? Optional.empty()
        : Optional.of(
            new Witness(translation.catalog(), report, encoded, sides.get(0), sides.get(1), views));
  }

  private static Optional<List<List<String>>> result(Report report, Grid rows, Deadline deadline) {
    List<Template> outputs = report.outputs().stream().map(Report.Output::value).toList();
    return report.computes()
        ? Calculator.evaluate(outputs, rows, deadline)
        : Optional.of(rows.literals());
  }

  /** Whether the query tells the two databases apart. */
  public boolean separates() {
    return !Set.copyOf(first.result()).equals(Set.copyOf(second.result()));
  }

  /** The size of a table in the database where it is larger. */
  public int mostRows(Relation table) {
    return Math.max(
        first.database().table(table).rows().size(), second.database().table(table).rows().size());
  }

  /** Whether DuckDB finds that both databases pass a CHECK that Beth does not interpret. */
  public boolean passes(Relation table, Template check, Deadline deadline) {
    List<List<Optional<Datum>>> rows = new ArrayList<>(first.database().table(table).rows());
    rows.addAll(second.database().table(table).rows());
    return Calculator.evaluate(List.of(check), new Grid(table.columns(), rows), deadline)
        .filter(Set.of(List.of("true"), List.of("null"))::containsAll)
        .isPresent();
  }
}
