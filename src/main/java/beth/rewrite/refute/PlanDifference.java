package beth.rewrite.refute;

import beth.nrc.Deadline;
import beth.sql.Catalog;
import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.eval.Evaluation;
import beth.sql.eval.IndeterminateResult;
import beth.sql.eval.SqlDatabase;
import beth.sql.eval.SqlEvaluator;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A valid database on which two queries return different bags. Only evaluation makes one. */
public final class PlanDifference {
  private static final int FIRST_SAMPLES = 40;
  private static final int LAST_DOUBLING = 24;

  private final ExampleDatabase database;
  private final EvaluationSettings settings;
  private final List<Plan> plans;

  private PlanDifference(ExampleDatabase database, EvaluationSettings settings, List<Plan> plans) {
    this.database = database.under(settings);
    this.settings = settings;
    this.plans = plans;
  }

  /**
   * Tries a number of databases that doubles with each round from 0, and other ones in each.
   *
   * @param left a plan whose columns can be compared with those of the other, by position
   * @throws Deadline.Expired if the time is up first
   */
  public static Optional<PlanDifference> search(
      Catalog catalog, Plan left, Plan right, int round, Deadline deadline) {
    List<Plan> plans = List.of(left, right);
    Random random = new Random(round);
    int level = Math.min(round, LAST_DOUBLING);
    for (int batch = 0; batch < 1 << level; batch++) {
      List<Plan> order = (batch + round) % 2 == 0 ? plans : List.of(right, left);
      DatabaseGenerator generator =
          new DatabaseGenerator(
              catalog, order, EvaluationSettings.now(catalog.dialect()), true, random);
      SqlEvaluator evaluator = generator.evaluator();
      Optional<SqlDatabase> sample = Optional.of(SqlDatabase.EMPTY);
      for (int i = 0; i < FIRST_SAMPLES; i++) {
        deadline.check();
        Optional<PlanDifference> found =
            sample
                .filter(rows -> differ(catalog, plans, evaluator, rows))
                .map(
                    rows ->
                        DatabaseShrinker.shrink(
                                catalog,
                                List.of(rows),
                                one -> differ(catalog, plans, evaluator, one.get(0)),
                                deadline)
                            .get(0))
                .flatMap(rows -> ExampleDatabase.of(rows, catalog))
                .map(
                    example ->
                        new PlanDifference(
                            example,
                            generator
                                .settings()
                                .needed(
                                    fewer ->
                                        differ(catalog, plans, fewer.strict(), example.rows())),
                            plans));
        if (found.isPresent()) {
          return found;
        }
        sample =
            i % 4 > 0 && sample.isPresent()
                ? generator.neighbour(sample.get())
                : generator.sample(random.nextInt(10), DatabaseGenerator.mostRows(level));
      }
    }
    return Optional.empty();
  }

  private static boolean differ(
      Catalog catalog, List<Plan> plans, SqlEvaluator evaluator, SqlDatabase rows) {
    Evaluation evaluation = evaluator.on(rows);
    try {
      List<List<Datum>> left = evaluation.rows(plans.get(0));
      List<List<Datum>> right = evaluation.rows(plans.get(1));
      boolean differ =
          comparable(plans)
              ? evaluator.differ(left, right, plans.get(0).columns(), true)
              : left.size() != right.size()
                  || (!left.isEmpty()
                      && plans.get(0).columns().size() != plans.get(1).columns().size());
      return differ
          && DatabasePair.omission(catalog, List.of(rows)).isEmpty()
          && evaluation.satisfies(catalog);
    } catch (IndeterminateResult open) {
      return false;
    }
  }

  /** A date and a timestamp, say, have different numbers for one moment. */
  private static boolean comparable(List<Plan> plans) {
    List<Column> left = plans.get(0).columns();
    List<Column> right = plans.get(1).columns();
    return left.size() == right.size()
        && IntStream.range(0, left.size())
            .allMatch(i -> comparable(left.get(i).type(), right.get(i).type()));
  }

  private static boolean comparable(SqlType left, SqlType right) {
    return NearbyValues.alike(left, right)
        && left.collation().equals(right.collation())
        && (left.isExactNumber() || left.kind() == right.kind());
  }

  /** As {@link DatabasePair#settings}. */
  public Map<String, @Nullable Object> settings() {
    return settings.json();
  }

  public ExampleDatabase database() {
    return database;
  }

  /** The tables, what each query returns, and the statements. */
  public String text() {
    List<String> lines =
        new ArrayList<>(
            List.of(
                claim(),
                "Rows marked * are in one result only. Whatever is not shown is empty.",
                ""));
    sheets().forEach(sheet -> lines.addAll(sheet.lines(sheet.name(), true)));
    lines.addAll(database.script("the database"));
    return String.join("\n", lines);
  }

  /** What the database shows, and the values of parameters and of the clock if they matter. */
  public String claim() {
    return "The queries differ on this database."
        + settings.sentence().map(sentence -> " " + sentence).orElse("");
  }

  /** The tables, and then each result with the other as its second side. */
  public List<ExampleTable> sheets() {
    SqlDialect dialect = database.catalog().dialect();
    Evaluation evaluation = settings.strict().on(database.rows());
    List<ExampleTable> sheets = new ArrayList<>();
    for (Relation table : database.catalog().relations()) {
      if (database.rows().tables().containsKey(table)) {
        sheets.add(ExampleTable.of(table, evaluation, evaluation, dialect));
      }
    }
    List<ExampleTable> results =
        plans.stream()
            .map(
                plan ->
                    ExampleTable.of(
                        "", "target", plan.columns(), evaluation.rows(plan), List.of(), dialect))
            .toList();
    for (int i = 0; i < 2; i++) {
      sheets.add(
          new ExampleTable(
              i == 0 ? "the first query returns" : "the second query returns",
              "target",
              results.get(i).header(),
              results.get(i).first(),
              results.get(1 - i).first()));
    }
    return sheets;
  }
}
