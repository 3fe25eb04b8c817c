package beth.rewrite.refute;

import beth.nrc.Deadline;
import beth.rewrite.task.RewriteTask;
import beth.sql.Algebra;
import beth.sql.Catalog;
import beth.sql.Datum;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.eval.Bags;
import beth.sql.eval.Evaluation;
import beth.sql.eval.IndeterminateResult;
import beth.sql.eval.SqlDatabase;
import beth.sql.eval.SqlEvaluator;
import beth.sql.eval.SqlValues;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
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
  private static final int MOST_FILED = 30_000;
  private static final int MOST_FLEETING = 30;
  private static final int MOST_BLOCKED = 200;

  private final RewriteTask task;
  private final Deadline deadline;
  private final Random random = new Random(1);
  private final Settings present;
  private final List<Relation> watched = new ArrayList<>();
  private final Map<Long, Observation> filed = new HashMap<>();
  private DatabaseGenerator generator;
  private SqlEvaluator evaluator;
  private Optional<String> obstacle = Optional.empty();
  private Optional<DatabasePair> found = Optional.empty();
  private long work;
  private int fleeting;
  private int blocked;
  private long visits;
  private long failures;
  private Optional<String> failure = Optional.empty();

  /**
   * A database, with hashes of what is seen of it.
   *
   * @param parts how often each row of a watched input occurs, and each of their cells
   */
  private record Observation(
      SqlDatabase database, long query, long inputs, Map<Long, Integer> parts) {
    int distance(Observation other) {
      Map<Long, Integer> rest = new HashMap<>(parts);
      other.parts.forEach((part, count) -> rest.merge(part, -count, Integer::sum));
      return rest.values().stream().mapToInt(Math::abs).sum();
    }
  }

  public SqlRefuter(RewriteTask task, Deadline deadline) {
    this.task = task;
    this.deadline = deadline;
    this.present = Settings.now(task.catalog().dialect());
    if (task.inputs().size() <= 2) {
      watched.addAll(task.inputs());
    }
    this.generator = generator(task, watched, present, random);
    this.evaluator = generator.settings().strict();
  }

  private static DatabaseGenerator generator(
      RewriteTask task, List<Relation> watched, Settings settings, Random random) {
    List<Plan> plans =
        Stream.concat(Stream.of(task.query()), watched.stream().map(Plan.Scan::of)).toList();
    return new DatabaseGenerator(task.catalog(), plans, settings, random);
  }

  private void restart() {
    generator = generator(task, watched, present, random);
    evaluator = generator.settings().strict();
    filed.clear();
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
      if (filed.size() > (generator.hasParameters() ? 40 << Math.min(level, 4) : MOST_FILED)) {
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
  public boolean exhausted() {
    return blocked >= MOST_BLOCKED;
  }

  /** Why some pair of databases could not be confirmed, if that was for want of understanding. */
  public Optional<String> obstacle() {
    return obstacle.or(() -> failure.filter(unused -> 2 * failures > visits));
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
      } else if (next.inputs() == anchor.inputs() && from == anchor) {
        // A change that nothing sees may open the way to one that only the query does.
        current = current == anchor ? next : current;
        anchor = next;
      }
      if (current != anchor && random.nextInt(8) == 0) {
        Observation other = anchor;
        anchor = current;
        current = other;
      }
    }
  }

  private Optional<Observation> visit(Supplier<Optional<SqlDatabase>> source) {
    deadline.check();
    visits++;
    List<SqlEvaluator> used = List.of(evaluator, generator.evaluator());
    long before = used.stream().mapToLong(SqlEvaluator::work).sum();
    Optional<SqlDatabase> database = source.get();
    work += 20 + 2L * database.map(SqlDatabase::size).orElse(0);
    try {
      Optional<Observation> seen = database.map(this::observe);
      if (seen.isPresent()) {
        Observation other = filed.putIfAbsent(seen.get().inputs(), seen.get());
        if (other != null && other.query() != seen.get().query()) {
          examine(List.of(seen.get().database(), other.database()));
          filed.replace(seen.get().inputs(), seen.get());
        }
      }
      return seen;
    } catch (IndeterminateResult open) {
      failures++;
      failure = Optional.ofNullable(open.getMessage());
      return Optional.empty();
    } finally {
      work += (used.stream().mapToLong(SqlEvaluator::work).sum() - before) / 4;
    }
  }

  private Observation observe(SqlDatabase database) {
    Evaluation evaluation = evaluator.on(database);
    Collection<List<Datum>> rows = evaluation.rows(task.query()).stream().map(Bags::key).toList();
    long query = 0;
    for (List<Datum> row : task.exact() ? rows : new HashSet<>(rows)) {
      query += hash(0, row);
    }
    long inputs = 0;
    Map<Long, Integer> parts = new HashMap<>();
    for (int i = 0; i < watched.size(); i++) {
      for (List<Datum> row : evaluation.rows(watched.get(i))) {
        inputs += hash(i, row);
        parts.merge(hash(i, row), 1, Integer::sum);
        for (int column = 0; column < row.size(); column++) {
          parts.merge(mix(mix(i, column), row.get(column).hashCode()), 1, Integer::sum);
        }
      }
    }
    return new Observation(database, query, inputs, parts);
  }

  private static long hash(int seed, List<Datum> row) {
    long hash = mix(seed, -1);
    for (Datum cell : row) {
      hash = mix(hash, cell.isNull() ? Long.MIN_VALUE : cell.hashCode());
    }
    return hash;
  }

  private static long mix(long hash, long value) {
    long mixed = (hash * 31 + value + 1) * 0x9E3779B97F4A7C15L;
    return (mixed ^ (mixed >>> 29)) * 0xBF58476D1CE4E5B9L;
  }

  /** Two databases that seem to agree on the watched inputs, and not on the query. */
  private void examine(List<SqlDatabase> databases) {
    Evaluation first = evaluator.on(databases.get(0));
    Evaluation second = evaluator.on(databases.get(1));
    Plan query = task.query();
    if (!evaluator.differ(first.rows(query), second.rows(query), query.columns(), task.exact())) {
      obstacle = obstacle.or(() -> Bags.doubt(first.rows(query)));
      return;
    }
    Optional<Relation> differing = DatabasePair.differingInput(task, first, second);
    Optional<Catalog.Omission> omission = DatabasePair.omission(task.catalog(), databases);
    if (differing.isPresent()) {
      watch(differing.get(), Bags.doubt(first.rows(differing.get())));
    } else if (omission.isPresent() && omission.get().view()) {
      blocked++;
      obstacle = Optional.of(omission.get().reason().summary());
      omission.get().tables().stream()
          .filter(
              table ->
                  !Bags.identical(first.rows(table), second.rows(table))
                      && !Algebra.tables(query).contains(table))
          .findFirst()
          .ifPresent(table -> watch(table, Optional.empty()));
    } else if (omission.isPresent()) {
      blocked++;
      obstacle = Optional.of(omission.get().reason().summary());
    } else {
      finish(databases);
    }
  }

  private void watch(Relation input, Optional<String> doubt) {
    if (watched.contains(input)) {
      obstacle = obstacle.or(() -> doubt);
    } else {
      watched.add(input);
      restart();
    }
  }

  private void finish(List<SqlDatabase> databases) {
    Settings settings = generator.settings();
    if (!databases.stream()
        .allMatch(database -> evaluator.on(database).satisfies(task.catalog()))) {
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
      } else if (fleeting++ < MOST_FLEETING) {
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

  /** The larger comes first. */
  private List<SqlDatabase> shrunk(
      RewriteTask asked, List<SqlEvaluator> moments, List<SqlDatabase> databases) {
    return DatabaseShrinker.shrink(
            task.catalog(),
            databases,
            pair -> moments.stream().allMatch(moment -> DatabasePair.refute(asked, moment, pair)),
            deadline)
        .stream()
        .sorted(Comparator.comparingInt(database -> -database.size()))
        .toList();
  }
}
