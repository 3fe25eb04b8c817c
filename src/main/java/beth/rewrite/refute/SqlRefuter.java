package beth.rewrite.refute;

import beth.nrc.Deadline;
import beth.rewrite.task.RewriteTask;
import beth.sql.Algebra;
import beth.sql.Catalog;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.eval.Bags;
import beth.sql.eval.Evaluation;
import beth.sql.eval.IndeterminateResult;
import beth.sql.eval.SqlDatabase;
import beth.sql.eval.SqlEvaluator;
import beth.sql.eval.SqlValues;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Looks for two databases that refute a task. It walks from a random database through its
 * neighbours, towards those whose query differs and whose inputs differ least, and files all that
 * it sees by their inputs. Only a few inputs are watched at first: another joins them when it tells
 * a pair apart, so that a large catalogue costs little.
 */
public final class SqlRefuter {
  private static final long FIRST_BUDGET = 6000;
  private static final int LAST_DOUBLING = 30;
  private static final int MOST_FILED_ROWS = 300_000;
  private static final int MOST_POSTPONED = 30;
  private static final int MOST_BLOCKED = 200;

  private final RewriteTask task;
  private final Deadline deadline;
  private final Random random = new Random(1);
  private final EvaluationSettings present;
  private final List<Relation> watched = new ArrayList<>();
  private final Map<Long, Filed> filed = new HashMap<>();
  private final Map<String, Integer> doubts = new LinkedHashMap<>();
  private DatabaseGenerator generator;
  private SqlEvaluator evaluator;
  private Optional<String> obstacle = Optional.empty();
  private Optional<DatabasePair> found = Optional.empty();
  private long work;
  private long visits;
  private int filedRows;
  private int postponed;
  private int blocked;

  /** A database, and the hash of the query's rows on it. */
  private record Filed(SqlDatabase database, long query) {}

  public SqlRefuter(RewriteTask task, Deadline deadline) {
    this.task = task;
    this.deadline = deadline;
    this.present = EvaluationSettings.now(task.catalog().dialect());
    if (task.inputs().size() <= 2) {
      watched.addAll(task.inputs());
    }
    this.generator = generator(task, watched, present, random);
    this.evaluator = generator.evaluator();
  }

  private static DatabaseGenerator generator(
      RewriteTask task, List<Relation> watched, EvaluationSettings settings, Random random) {
    List<Plan> plans =
        Stream.concat(Stream.of(task.query()), watched.stream().map(Plan.Scan::of)).toList();
    return new DatabaseGenerator(task.catalog(), plans, settings, true, random);
  }

  private void restart() {
    generator = generator(task, watched, present, random);
    evaluator = generator.evaluator();
    filed.clear();
    filedRows = 0;
    work += 200L * (1 + watched.size());
  }

  /**
   * Searches on, for an amount of work that doubles with each round from 0.
   *
   * @throws Deadline.Expired if the time is up first
   */
  public Optional<DatabasePair> search(int round) {
    int level = Math.min(round, LAST_DOUBLING);
    long end = work + (FIRST_BUDGET << level);
    while (found.isEmpty() && work < end && !exhausted()) {
      if (filedRows > (generator.hasParameters() ? 100 << Math.min(level, 4) : MOST_FILED_ROWS)) {
        restart();
      }
      if (filed.isEmpty()) {
        visit(() -> Optional.of(SqlDatabase.EMPTY));
      }
      walk(level, end);
    }
    return found;
  }

  /**
   * Whether so many pairs were of no use, for what the catalog omits, that the search has ended.
   */
  private boolean exhausted() {
    return blocked >= MOST_BLOCKED
        || (blocked > 0 && watched.containsAll(Algebra.tables(task.query())));
  }

  /** What kept a pair from being confirmed, or many databases from being evaluated. */
  public Optional<String> obstacle() {
    return obstacle.or(
        () ->
            doubts.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .filter(most -> most.getValue() > visits / 8)
                .map(Map.Entry::getKey));
  }

  private void walk(int level, long end) {
    DatabaseGenerator own = generator;

    Optional<Observation> start =
        visit(
            () ->
                own.sample(
                    random.nextInt(3 + 2 * Math.min(level, 5)), DatabaseGenerator.mostRows(level)));
    if (start.isEmpty()) {
      return;
    }
    Observation anchor = start.get();
    Observation current = anchor;
    int distance = Integer.MAX_VALUE;
    int patience = 6 + random.nextInt(12 << Math.min(level, 3));
    for (int left = patience;
        left > 0 && own == generator && found.isEmpty() && work < end;
        left--) {
      Observation from = random.nextInt(3) == 0 ? anchor : current;
      Observation next = visit(() -> own.neighbour(from.database())).orElse(anchor);
      if (next.query() != anchor.query()) {
        int apart = next.distance(anchor);
        if (apart <= distance) {
          left = apart < distance ? patience : left;
          distance = apart;
          current = next;
        }
      } else if (next.inputs() == anchor.inputs() && from.equals(anchor)) {
        // A change that nothing sees may open the way to one that only the query does.
        current = current.equals(anchor) ? next : current;
        anchor = next;
      }
      if (!current.equals(anchor) && random.nextInt(8) == 0) {
        Observation other = anchor;
        anchor = current;
        current = other;
      }
    }
  }

  private Optional<Observation> visit(Supplier<Optional<SqlDatabase>> source) {
    deadline.check();
    visits++;
    SqlEvaluator used = evaluator;
    long before = used.work();
    Optional<SqlDatabase> database = source.get();
    work += 20 + 2L * database.map(SqlDatabase::size).orElse(0);
    try {
      Optional<Observation> seen =
          database.map(rows -> Observation.of(evaluator.on(rows), task, watched));
      seen.ifPresent(this::file);
      return seen;
    } catch (IndeterminateResult open) {
      doubts.merge(String.valueOf(open.getMessage()), 1, Integer::sum);
      return Optional.empty();
    } finally {
      work += (used.work() - before) / 4;
    }
  }

  private void file(Observation seen) {
    seen.doubt().ifPresent(doubt -> doubts.merge(doubt, 1, Integer::sum));
    filedRows += 1 + seen.database().size();
    Filed other = filed.put(seen.inputs(), new Filed(seen.database(), seen.query()));
    if (other != null && other.query() != seen.query()) {
      examine(List.of(seen.database(), other.database()));
    }
  }

  /** Two databases that seem to agree on the watched inputs, and not on the query. */
  private void examine(List<SqlDatabase> databases) {
    Evaluation first = evaluator.on(databases.get(0));
    Evaluation second = evaluator.on(databases.get(1));
    Plan query = task.query();
    if (!evaluator.differ(first.rows(query), second.rows(query), query.columns(), task.exact())) {
      return;
    }
    Optional<Relation> differing = DatabasePair.differingInput(task, first, second);
    Optional<Catalog.Omission> omission = DatabasePair.omission(task.catalog(), databases);
    if (differing.isEmpty() && omission.isEmpty()) {
      finish(databases);
      return;
    } else if (differing.isEmpty()) {
      blocked++;
      obstacle = Optional.of(omission.get().reason().summary());
      // The tables of a view that was left out must stay the same, as if they were kept.
      differing =
          omission.get().tables().stream()
              .filter(
                  table ->
                      omission.get().view()
                          && !Bags.identical(first.rows(table), second.rows(table)))
              .findFirst();
    }
    if (differing.isPresent() && !watched.contains(differing.get())) {
      watched.add(differing.get());
      restart();
    }
  }

  private void finish(List<SqlDatabase> databases) {
    EvaluationSettings settings = generator.settings();
    try {
      if (!databases.stream()
          .allMatch(database -> evaluator.on(database).satisfies(task.catalog()))) {
        return;
      }
    } catch (IndeterminateResult open) {
      obstacle = Optional.ofNullable(open.getMessage());
      return;
    }
    if (!loads(databases) && postponed++ < MOST_POSTPONED) {
      return;
    }
    List<SqlEvaluator> moments =
        new ArrayList<>(List.of(settings.without(SqlEvaluator.NOW).strict()));
    RewriteTask narrow = task.withInputs(watched);
    if (!DatabasePair.refute(narrow, moments.get(0), databases)) {
      // A pair that still holds tomorrow is worth a few more tries.
      moments.set(0, evaluator);
      SqlEvaluator tomorrow = settings.later(SqlValues.DAY).strict();
      if (DatabasePair.refute(narrow, tomorrow, databases)) {
        moments.add(tomorrow);
      } else if (postponed++ < MOST_POSTPONED) {
        return;
      }
    }
    List<SqlDatabase> small = shrunk(narrow, moments, databases);
    if (!DatabasePair.refute(task, evaluator, small)) {
      small = shrunk(task, List.of(evaluator), databases);
    }
    List<SqlDatabase> pair = small;
    found =
        DatabasePair.confirm(
            task, settings.needed(fewer -> DatabasePair.refute(task, fewer.strict(), pair)), pair);
  }

  /** Whether no constraint that is {@code NOT VALID} must be dropped for the rows to go in. */
  private boolean loads(List<SqlDatabase> databases) {
    return databases.stream()
        .allMatch(rows -> ExampleDatabase.broken(task.catalog(), evaluator.on(rows)).isEmpty());
  }

  /** The larger comes first. */
  private List<SqlDatabase> shrunk(
      RewriteTask asked, List<SqlEvaluator> moments, List<SqlDatabase> databases) {
    boolean loads = loads(databases);
    return DatabaseShrinker.shrink(
            task.catalog(),
            databases,
            pair ->
                (!loads || loads(pair))
                    && moments.stream()
                        .allMatch(moment -> DatabasePair.refute(asked, moment, pair)),
            deadline)
        .stream()
        .sorted(Comparator.comparingInt(database -> -database.size()))
        .toList();
  }
}
