package beth.rewrite.refute;

import beth.rewrite.task.RewriteTask;
import beth.sql.Catalog;
import beth.sql.Datum;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.SqlDialect;
import beth.sql.eval.Bags;
import beth.sql.eval.Evaluation;
import beth.sql.eval.IndeterminateResult;
import beth.sql.eval.SqlDatabase;
import beth.sql.eval.SqlEvaluator;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Two valid databases on which each input of a task has the same bag of rows, and the query does
 * not have the same set, or for an exact task the same bag. Only evaluation makes one.
 */
public final class DatabasePair {
  private static final int MOST_VIEWS = 8;

  private final RewriteTask task;
  private final EvaluationSettings settings;
  private final SqlEvaluator evaluator;
  private final List<ExampleDatabase> examples;
  private final List<Evaluation> sides;

  private DatabasePair(
      RewriteTask task,
      EvaluationSettings settings,
      SqlEvaluator evaluator,
      List<ExampleDatabase> examples) {
    this.task = task;
    this.settings = settings;
    this.evaluator = evaluator;
    this.examples = examples.stream().map(example -> example.under(settings)).toList();
    this.sides = examples.stream().map(example -> evaluator.on(example.rows())).toList();
  }

  /** The pair of two databases, if they refute a task. */
  static Optional<DatabasePair> confirm(
      RewriteTask task, EvaluationSettings settings, List<SqlDatabase> databases) {
    SqlEvaluator evaluator = settings.strict();
    List<ExampleDatabase> examples =
        databases.stream()
            .flatMap(rows -> ExampleDatabase.of(rows, task.catalog()).stream())
            .toList();
    return examples.size() == 2 && refute(task, evaluator, databases)
        ? Optional.of(new DatabasePair(task, settings, evaluator, examples))
        : Optional.empty();
  }

  /** Runs a task's own query, inputs and constraints on two databases. */
  static boolean refute(RewriteTask task, SqlEvaluator evaluator, List<SqlDatabase> databases) {
    Evaluation first = evaluator.on(databases.get(0));
    Evaluation second = evaluator.on(databases.get(1));
    Plan query = task.query();
    try {
      return evaluator.differ(first.rows(query), second.rows(query), query.columns(), task.exact())
          && differingInput(task, first, second).isEmpty()
          && omission(task.catalog(), databases).isEmpty()
          && first.satisfies(task.catalog())
          && second.satisfies(task.catalog());
    } catch (IndeterminateResult open) {
      return false;
    }
  }

  static Optional<Relation> differingInput(RewriteTask task, Evaluation first, Evaluation second) {
    return task.inputs().stream()
        .filter(input -> !Bags.identical(first.rows(input), second.rows(input)))
        .findFirst();
  }

  /** A constraint that was left out and may be broken, or such a view that may differ. */
  static Optional<Catalog.Omission> omission(Catalog catalog, List<SqlDatabase> databases) {
    for (Catalog.Omission omission : catalog.omissions()) {
      for (Relation table : omission.tables()) {
        List<List<Datum>> allowed = omission.view() ? databases.get(0).rows(table) : List.of();
        if (!databases.stream()
            .allMatch(database -> Bags.identical(allowed, database.rows(table)))) {
          return Optional.of(omission);
        }
      }
    }
    return Optional.empty();
  }

  /** Whether the same databases refute another task over the same tables. */
  public boolean refutes(RewriteTask other) {
    return refute(other, evaluator, List.of(first().rows(), second().rows()));
  }

  /** Whether the query's sets of rows differ, and not just how often a row occurs. */
  public boolean differsAsSet() {
    Plan query = task.query();
    return evaluator.differ(
        sides.get(0).rows(query), sides.get(1).rows(query), query.columns(), false);
  }

  public ExampleDatabase first() {
    return examples.get(0);
  }

  public ExampleDatabase second() {
    return examples.get(1);
  }

  /** The value of the key {@code counterexample}. */
  public Map<String, Object> json() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("first", first().json());
    json.put("second", second().json());
    return json;
  }

  /** The values of the time zone, the clock and the parameters, where the pair depends on them. */
  public Map<String, @Nullable Object> settings() {
    return settings.json();
  }

  /** The query, and then each view and each table that has a row on some side. */
  public List<ExampleTable> sheets() {
    SqlDialect dialect = task.catalog().dialect();
    Plan query = task.query();
    List<ExampleTable> sheets = new ArrayList<>();
    sheets.add(
        ExampleTable.of(
            "the query",
            "target",
            query.columns(),
            sides.get(0).rows(query),
            sides.get(1).rows(query),
            dialect));
    Stream.concat(
            task.inputs().stream().filter(input -> input.kind() != Relation.Kind.TABLE),
            task.catalog().relations().stream().filter(r -> r.kind() == Relation.Kind.TABLE))
        .filter(relation -> sides.stream().anyMatch(side -> !side.rows(relation).isEmpty()))
        .forEach(
            relation -> sheets.add(ExampleTable.of(relation, sides.get(0), sides.get(1), dialect)));
    return sheets;
  }

  /** What is lost, in one sentence. */
  public String loss() {
    return SqlLoss.of(task, sides.get(0), sides.get(1));
  }

  /** What the pair shows, and the values of parameters and of the clock if they matter. */
  public String claim() {
    boolean kept = task.inputs().stream().anyMatch(input -> input.kind() == Relation.Kind.TABLE);
    return "These two databases have the same views"
        + (kept ? " and kept tables" : "")
        + (differsAsSet()
            ? ", and the query tells them apart."
            : ", and the query repeats a row more often in one.")
        + settings.sentence().map(sentence -> " " + sentence).orElse("");
  }

  /** The claim, both databases with their results, the views, and the statements. */
  public String text() {
    List<ExampleTable> sheets = sheets();
    List<String> lines =
        new ArrayList<>(
            List.of(
                claim(), "Rows marked * are on one side only. Whatever is not shown is empty."));
    for (boolean first : new boolean[] {true, false}) {
      lines.addAll(List.of("", first ? "First database" : "Second database"));
      sheets.stream()
          .filter(s -> s.role().equals("table"))
          .forEach(s -> lines.addAll(s.lines(s.name(), first)));
      lines.addAll(sheets.get(0).lines("the query returns", first));
    }
    List<ExampleTable> views =
        sheets.stream().filter(sheet -> sheet.role().equals("view")).toList();
    if (!views.isEmpty()) {
      lines.addAll(List.of("", "In both"));
      views.stream().limit(MOST_VIEWS).forEach(view -> lines.addAll(view.lines(view.name(), true)));
      if (views.size() > MOST_VIEWS) {
        lines.add("  and further views, " + views.size() + " in all");
      }
    }
    lines.addAll(first().script("first database"));
    lines.addAll(second().script("second database"));
    return String.join("\n", lines);
  }
}
