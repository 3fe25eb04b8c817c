package beth.rewrite.refute;

import beth.sql.Catalog;
import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.eval.SqlDatabase;
import beth.sql.eval.SqlEvaluator;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;

/** Makes small random databases on which some plans have rows, and changes them. */
final class DatabaseGenerator {
  private static final int MOST_PATTERNS = 12;

  private final List<Plan> plans;
  private final Random random;
  private final ValuePools pools;
  private final EvaluationSettings settings;
  private final boolean parameters;
  private final SqlEvaluator evaluator;
  private final Map<Relation, TableShape> shapes = new LinkedHashMap<>();
  private final Map<Column, TableShape> owners = new HashMap<>();
  private final Set<Column> keys = new HashSet<>();
  private final Set<Column> summed;
  private final Set<Column> favoured;
  private final List<Relation> changeable = new ArrayList<>();
  private final Map<Integer, RowPattern> patterns = new HashMap<>();
  private final List<Integer> sizes;

  /**
   * Prepares for the tables that some plans read, and for their parents.
   *
   * @param plans of which the first gets most attention
   * @param session the moment and the time zone
   * @param strict whether to avoid values on which a condition cannot be computed, or else to guess
   */
  DatabaseGenerator(
      Catalog catalog,
      List<Plan> plans,
      EvaluationSettings session,
      boolean strict,
      Random random) {
    this.plans = List.copyOf(plans);
    this.random = random;
    Lineage first = new Lineage(plans.subList(0, 1));
    Lineage lineage = new Lineage(plans);
    favoured = first.read();
    changeable.addAll(first.tables);
    changeable.addAll(lineage.tables);
    Set<Column> read = lineage.read();
    Deque<Relation> pending = new ArrayDeque<>(lineage.tables);
    while (!pending.isEmpty()) {
      Relation table = pending.remove();
      if (!shapes.containsKey(table)) {
        TableShape shape = TableShape.of(table, catalog, read);
        shapes.put(table, shape);
        lineage.add(table);
        table.columns().forEach(column -> owners.put(column, shape));
        shape.checks().forEach(check -> lineage.add(check.condition()));
        shape.keys().values().stream()
            .filter(key -> key.size() == 1)
            .forEach(key -> keys.add(table.columns().get(key.get(0))));
        shape.references().forEach(reference -> pending.add(reference.parent()));
      }
    }
    summed = lineage.aggregated();
    pools = new ValuePools(lineage, catalog, random);
    pools.collect(session.guessing());
    settings = session.with(pools.chooseParameters());
    parameters = !settings.equals(session);
    evaluator = strict ? settings.strict() : settings.guessing();
    if (parameters) {
      pools.collect(settings.guessing());
    }
    sizes = pools.sizes();
  }

  /** The session and the parameters that the databases are made for. */
  EvaluationSettings settings() {
    return settings;
  }

  /** Whether another generator for the same plans may have other settings. */
  boolean hasParameters() {
    return parameters;
  }

  SqlEvaluator evaluator() {
    return evaluator;
  }

  Random random() {
    return random;
  }

  ValuePools pools() {
    return pools;
  }

  <T> T pick(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }

  TableShape shape(Relation table) {
    return Objects.requireNonNull(shapes.get(table));
  }

  TableShape shape(Column column) {
    return Objects.requireNonNull(owners.get(column));
  }

  boolean isKey(Column column) {
    return keys.contains(column);
  }

  boolean isSummed(Column column) {
    return summed.contains(column);
  }

  /** One of the columns that matter in a table that has some. */
  int column(Relation table) {
    int column = pick(shape(table).read());
    return favoured.contains(table.columns().get(column)) ? column : pick(shape(table).read());
  }

  /**
   * A new database, unless its repair fails.
   *
   * @param mostRows how large a table may grow to reach a limit or a threshold of the plans
   */
  Optional<SqlDatabase> sample(int changes, int mostRows) {
    DatabaseDraft draft = new DatabaseDraft(this, SqlDatabase.EMPTY);
    if (random.nextInt(6) > 0) {
      plant(draft);
    } else {
      change(draft, 10);
    }
    List<Integer> reachable = sizes.stream().filter(size -> size <= mostRows).toList();
    if (!reachable.isEmpty() && !changeable.isEmpty()) {
      int size = pick(reachable);
      Relation table = pick(changeable);
      // Large databases are rare enough to leave half the time to small ones.
      if (!draft.rows(table).isEmpty() && random.nextInt(24 + size) < 12) {
        new Mutation(this, draft, table).grow(size + random.nextInt(3));
      }
    }
    for (int i = 0; i < changes; i++) {
      change(draft, 3);
    }
    return draft.finish();
  }

  /** How large a table may grow in some round of a search. */
  static int mostRows(int round) {
    return 12 << Math.min(2 * round, 8);
  }

  /** A database that is nearly the same, unless its repair fails. */
  Optional<SqlDatabase> neighbour(SqlDatabase database) {
    if (!database.tables().isEmpty() && random.nextInt(8) == 0) {
      Relation table = pick(List.copyOf(database.tables().keySet()));
      List<List<Datum>> rows = new ArrayList<>(database.rows(table));
      rows.remove(random.nextInt(rows.size()));
      return Optional.of(
          TableShape.withoutOrphans(database.with(table, rows), t -> shape(t).references()));
    }
    DatabaseDraft draft = new DatabaseDraft(this, database);
    do {
      change(draft, 10);
    } while (random.nextInt(5) == 0);
    return draft.finish();
  }

  private void change(DatabaseDraft draft, int oddsOfPlanting) {
    if (changeable.isEmpty() || random.nextInt(oddsOfPlanting) == 0) {
      plant(draft);
      return;
    }
    Relation table = pick(changeable);
    if (draft.rows(table).isEmpty() || random.nextInt(10) == 0) {
      draft.add(table, draft.newRow(table));
    } else {
      new Mutation(this, draft, table).apply();
    }
  }

  private void plant(DatabaseDraft draft) {
    int plan = random.nextBoolean() ? 0 : random.nextInt(plans.size());
    patterns
        .computeIfAbsent(
            plan * MOST_PATTERNS + random.nextInt(MOST_PATTERNS),
            unused -> new RowPattern(plans.get(plan), this))
        .plant(draft);
  }
}
