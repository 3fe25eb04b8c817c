package beth.rewrite.refute;

import beth.rewrite.task.RewriteTask;
import beth.sql.Algebra;
import beth.sql.Constraint;
import beth.sql.Datum;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.eval.Bags;
import beth.sql.eval.Evaluation;
import beth.sql.eval.IndeterminateResult;
import beth.sql.eval.SqlDatabase;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A quick test of guesses for a task, on a few small databases that are the same on every run. It
 * proves nothing either way. It is for one thread, and remembers its databases.
 */
public final class SampleDatabases {
  /** How many samples a comparison takes, unless it is told. */
  public static final int USUAL_COUNT = 40;

  private static final long MOMENT = Instant.parse("2030-06-15T12:00:00Z").toEpochMilli() * 1000;
  private static final int MOST_ROWS = 12;
  private static final MathContext DIGITS = new MathContext(13);
  private static final MathContext FLOAT_DIGITS = new MathContext(5);

  private final RewriteTask task;
  private final Map<Set<Relation>, Series> series = new HashMap<>();

  /** How the rows of a guess compare with the query's. */
  public enum Agreement {
    /** The same rows as often, on every sample. */
    SAME_BAG,
    /** The same rows on every sample, but not always as often. */
    SAME_SET,
    DIFFERENT
  }

  /** A database, and the query's rows on it. */
  private record QueryOnSample(Evaluation evaluation, List<List<Datum>> rows) {}

  public SampleDatabases(RewriteTask task) {
    this.task = task;
  }

  /** Tries a plan, which may read any relations, and stops at the first difference in the set. */
  public Agreement compare(Plan guess) {
    return compare(guess, USUAL_COUNT);
  }

  /** The same, on a given number of databases. */
  public Agreement compare(Plan guess, int count) {
    Series trials = series.computeIfAbsent(Algebra.scanned(guess), Series::new);
    Agreement agreement = Agreement.SAME_BAG;
    for (int i = 0; i < count; i++) {
      Optional<QueryOnSample> trial = trials.get(i);
      try {
        if (trial.isPresent()) {
          List<List<Datum>> rows = rounded(trial.get().evaluation().rows(guess));
          if (!Bags.sameBag(rows, trial.get().rows())) {
            if (!Bags.sameSet(rows, trial.get().rows())) {
              return Agreement.DIFFERENT;
            }
            agreement = Agreement.SAME_SET;
          }
        }
      } catch (IndeterminateResult open) {
        if (open.isError()) {
          return Agreement.DIFFERENT;
        }
      }
    }
    return agreement;
  }

  /** Valid databases with rows for the query and for some relations, at most so many. */
  public List<Evaluation> databases(Set<Relation> relations, int count) {
    Series trials = series.computeIfAbsent(relations, Series::new);
    return IntStream.range(0, count)
        .mapToObj(trials::get)
        .flatMap(Optional::stream)
        .map(QueryOnSample::evaluation)
        .toList();
  }

  /** A quotient or a sum of floats may differ in its last digits, by how it was reached. */
  private static List<List<Datum>> rounded(List<List<Datum>> rows) {
    List<List<Datum>> all = new ArrayList<>();
    for (List<Datum> row : rows) {
      List<Datum> cells = new ArrayList<>(row);
      for (int i = 0; i < cells.size(); i++) {
        if (cells.get(i) instanceof Datum.Real real && Double.isFinite(real.value())) {
          // The factor moves round numbers off the point where rounding turns.
          cells.set(i, new Datum.Exact(new BigDecimal(real.value() * 1.000_001_7, FLOAT_DIGITS)));
        } else if (cells.get(i) instanceof Datum.Exact exact && exact.value().scale() > 6) {
          cells.set(i, new Datum.Exact(exact.value().round(DIGITS)));
        }
      }
      all.add(cells);
    }
    return all;
  }

  /** The samples for guesses that read certain relations, made as they are needed. */
  private final class Series {
    private final Set<Relation> relations;
    private final List<Plan> plans = new ArrayList<>(List.of(task.query()));
    private final Random random = new Random(1);
    private final EvaluationSettings session =
        EvaluationSettings.at(MOMENT, task.catalog().dialect());
    private final List<Optional<QueryOnSample>> trials = new ArrayList<>();
    private DatabaseGenerator generator;

    Series(Set<Relation> relations) {
      this.relations = relations;
      relations.forEach(relation -> plans.add(Plan.Scan.of(relation)));
      generator = new DatabaseGenerator(task.catalog(), plans, session, false, random);
    }

    Optional<QueryOnSample> get(int index) {
      while (trials.size() <= index) {
        int made = trials.size();
        if (generator.hasParameters() && made % 4 == 3) {
          generator = new DatabaseGenerator(task.catalog(), plans, session, false, random);
        }
        // Larger databases expose more, so they come first.
        Optional<SqlDatabase> database =
            made == 2
                ? Optional.of(SqlDatabase.EMPTY)
                : generator.sample(10 - made * 3 % 11, MOST_ROWS);
        trials.add(database.flatMap(this::trial));
      }
      return trials.get(index);
    }

    private Optional<QueryOnSample> trial(SqlDatabase database) {
      Evaluation evaluation = generator.evaluator().on(database);
      try {
        relations.forEach(evaluation::rows);
        boolean valid =
            Stream.concat(database.tables().keySet().stream(), relations.stream())
                .distinct()
                .flatMap(
                    relation ->
                        task.catalog().constraints(relation, Constraint.Unique.class).stream())
                .allMatch(evaluation::satisfies);
        return valid
            ? Optional.of(new QueryOnSample(evaluation, rounded(evaluation.rows(task.query()))))
            : Optional.empty();
      } catch (IndeterminateResult open) {
        return Optional.empty();
      }
    }
  }
}
