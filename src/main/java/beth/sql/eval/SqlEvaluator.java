package beth.sql.eval;

import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Routine;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import java.time.DateTimeException;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs plans with bag semantics, under a dialect's meaning. An evaluator remembers what it has
 * compiled, and is for one thread. It does not guess: where the engine would fail, or the database
 * does not fix the result, it throws {@link IndeterminateResult}, or leaves a {@link
 * Datum.Symbolic} in the cell.
 */
public final class SqlEvaluator {
  /** The moment of evaluation, which may be given in microseconds since 1970 in UTC. */
  public static final Datum.Symbolic NOW = new Datum.Symbolic("the moment", List.of(), false);

  /** The session's time zone, which may be given in microseconds ahead of UTC. */
  public static final Datum.Symbolic TIME_ZONE =
      new Datum.Symbolic("the time zone", List.of(), false);

  private static final Set<String> CLOCKS =
      Set.of(
          "now",
          "current_timestamp",
          "current_date",
          "localtimestamp",
          "transaction_timestamp",
          "statement_timestamp",
          "curdate",
          "today");
  private static final long MOST_STEPS = 200_000;

  private final Semantics semantics;
  private final IdentityHashMap<Plan, Supplier<List<List<Datum>>>> plans = new IdentityHashMap<>();
  private final Map<Relation, RowScope> scopes = new HashMap<>();
  private final IdentityHashMap<Scalar, Supplier<Datum>> scalars = new IdentityHashMap<>();
  private @Nullable Evaluation current;
  private long steps;
  private long limit = MOST_STEPS;

  private SqlEvaluator(SqlDialect dialect, Semantics.Mode mode, Map<Datum.Symbolic, Datum> given) {
    this.semantics = new Semantics(dialect, mode, Map.copyOf(given));
  }

  /** An evaluator that is given the values of some symbols, and takes nothing else for granted. */
  public static SqlEvaluator strict(SqlDialect dialect, Map<Datum.Symbolic, Datum> given) {
    return new SqlEvaluator(dialect, Semantics.Mode.STRICT, given);
  }

  /**
   * An evaluator for trying out guesses, whose results hold no symbols: it gives unknown functions
   * and collations some fixed meaning. It still throws on errors, and on ties that matter.
   */
  public static SqlEvaluator guessing(SqlDialect dialect, Map<Datum.Symbolic, Datum> given) {
    return new SqlEvaluator(dialect, Semantics.Mode.GUESSING, given);
  }

  /** The value of a scalar, if it is the same in every database, session and locale. */
  public static Optional<Datum> constant(Scalar scalar, SqlDialect dialect) {
    if (scalar instanceof Scalar.Literal literal) {
      return Optional.of(literal.value());
    }
    SqlEvaluator evaluator = new SqlEvaluator(dialect, Semantics.Mode.CONSTANT, Map.of());
    try {
      Datum value = evaluator.value(scalar);
      return value instanceof Datum.Symbolic ? Optional.empty() : Optional.of(value);
    } catch (IndeterminateResult open) {
      return Optional.empty();
    }
  }

  /** Whether a routine returns the moment of evaluation. */
  static boolean readsClock(Routine routine) {
    return routine.builtIn() && CLOCKS.contains(routine.name());
  }

  /** The symbol by which the value of a parameter, or of any call without arguments, is given. */
  public static Datum.Symbolic symbol(Routine routine) {
    boolean nullable =
        routine.nulls() == Routine.Nulls.STRICT || routine.nulls() == Routine.Nulls.UNKNOWN;
    return new Datum.Symbolic(routine.name(), List.of(), nullable);
  }

  /** Evaluation on one database, which computes each view at most once. */
  public Evaluation on(SqlDatabase database) {
    return new Evaluation(this, database);
  }

  /** How many rows have been looked at so far. */
  public long work() {
    return steps;
  }

  /** The value of a scalar that reads no column. */
  public Datum value(Scalar scalar) {
    return guarded(scalar.accept(new ScalarCompiler(this, RowScope.empty())));
  }

  /** The value of a scalar that reads only a row of a relation, as constraints do. */
  public Datum value(Scalar scalar, Relation relation, List<Datum> row) {
    if (scalar instanceof Scalar.Ref ref) {
      return row.get(relation.columns().indexOf(ref.column()));
    } else if (scalar instanceof Scalar.Literal literal) {
      return literal.value();
    }
    RowScope scope = scopes.computeIfAbsent(relation, r -> new RowScope(r.columns(), null));
    Supplier<Datum> compiled =
        scalars.computeIfAbsent(scalar, s -> s.accept(new ScalarCompiler(this, scope)));
    scope.moveTo(row);
    steps++;
    return guarded(compiled);
  }

  /** Whether it is certain that two results differ as bags, or else as sets. */
  public boolean differ(
      List<List<Datum>> left, List<List<Datum>> right, List<Column> columns, boolean asBags) {
    List<SqlType> types = PlanCompiler.types(columns);
    return (asBags && left.size() != right.size())
        || exceeds(left, right, types, asBags)
        || exceeds(right, left, types, asBags);
  }

  /** Whether some row has fewer possible partners than it needs. */
  private boolean exceeds(
      List<List<Datum>> rows, List<List<Datum>> others, List<SqlType> types, boolean asBags) {
    DatumOrder comparisons = new DatumOrder(semantics);
    Map<List<Datum>, Integer> present = Bags.counts(others, row -> row);
    for (Map.Entry<List<Datum>, Integer> entry : Bags.counts(rows, row -> row).entrySet()) {
      List<Datum> row = entry.getKey();
      long needed = asBags ? entry.getValue() : 1;
      if (present.getOrDefault(row, 0) >= needed) {
        continue;
      }
      long partners =
          others.stream()
              .filter(other -> !comparisons.notDistinct(row, other, types).equals(Datum.Bool.FALSE))
              .count();
      if (partners < needed) {
        return true;
      }
    }
    return false;
  }

  Semantics semantics() {
    return semantics;
  }

  List<List<Datum>> run(Plan plan, Evaluation evaluation) {
    Supplier<List<List<Datum>>> compiled =
        plans.computeIfAbsent(plan, p -> p.accept(new PlanCompiler(this, RowScope.empty())));
    Evaluation outer = current;
    current = evaluation;
    limit = outer == null ? steps + MOST_STEPS : limit;
    try {
      return guarded(compiled);
    } finally {
      current = outer;
    }
  }

  private static <T> T guarded(Supplier<T> computation) {
    try {
      return computation.get();
    } catch (ArithmeticException | DateTimeException e) {
      throw new IndeterminateResult("a value is out of range");
    }
  }

  List<List<Datum>> scan(Relation relation) {
    if (current == null) {
      throw new IndeterminateResult("there is no database in which to read " + relation);
    }
    List<List<Datum>> rows = current.rows(relation);
    steps += rows.size() + 1L;
    return rows;
  }

  void step() {
    if (++steps > limit) {
      throw new IndeterminateResult("a join is too large to evaluate");
    }
  }
}
