package beth.undo;

import beth.rewrite.encode.Lazy;
import beth.rewrite.refute.SampleDatabases;
import beth.rewrite.task.RewriteTask;
import beth.sql.Algebra;
import beth.sql.Catalog;
import beth.sql.Constraint;
import beth.sql.Datum;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import beth.sql.eval.Evaluation;
import beth.sql.eval.IndeterminateResult;
import beth.sql.eval.SqlDatabase;
import beth.sql.eval.SqlEvaluator;
import beth.syntax.InputException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Small old databases on which a migration succeeds, for guessing. They prove nothing. */
final class Samples {
  private static final int PER_TABLE = 40;
  private static final Instant MOMENT = Instant.parse("2030-06-15T12:00:00Z");

  private final Trace trace;
  private final SqlEvaluator evaluator =
      SqlEvaluator.guessing(
          SqlDialect.POSTGRES,
          Map.of(
              SqlEvaluator.NOW, Datum.of(MOMENT.toEpochMilli() * 1000),
              SqlEvaluator.TIME_ZONE, Datum.of(0)));
  private final Lazy<List<Evaluation>> databases = new Lazy<>(this::drawn);

  Samples(Trace trace) {
    this.trace = trace;
  }

  /** Strings stand in for the values of a type that Beth cannot make up. */
  private List<Evaluation> drawn() {
    Catalog catalog = trace.catalog();
    SchemaState plain = trace.old().state().copy();
    boolean differs = false;
    for (TableDef table : plain.tables()) {
      for (ColumnDef column :
          trace.old().isUsed(table.id()) ? table.columns() : List.<ColumnDef>of()) {
        if (column.type().kind() == SqlType.Kind.OTHER
            && !column.type().name().matches("uuid|jsonb|bytea")) {
          plain.put(plain.table(table.id()).with(column.typed("text", SqlType.TEXT)));
          differs = true;
        }
      }
    }
    Trace source = trace;
    try {
      source = differs ? trace.from(plain) : trace;
    } catch (InputException | UnsupportedSql e) {
      // The migration needs those very types.
    }
    List<Evaluation> all = new ArrayList<>();
    for (SqlDatabase database : drawn(source)) {
      Map<Relation, List<List<Datum>>> tables = new LinkedHashMap<>();
      database
          .tables()
          .forEach(
              (table, rows) ->
                  catalog.relations().stream()
                      .filter(own -> own.definition().isEmpty() && own.path().equals(table.path()))
                      .forEach(own -> tables.put(own, rows)));
      all.add(on(new SqlDatabase(tables)));
    }
    return all;
  }

  private List<SqlDatabase> drawn(Trace source) {
    Catalog catalog = source.catalog();
    List<SqlDatabase> all = new ArrayList<>();
    for (TableDef table : source.changed()) {
      Relation old = source.old().relation(table.id());
      Set<Relation> views = new LinkedHashSet<>(source.tables(source.end()));
      views.removeIf(view -> !Algebra.tables(Plan.Scan.of(view)).contains(old));
      RewriteTask task = new RewriteTask(catalog, Plan.Scan.of(old), List.of(), true, Map.of());
      for (Evaluation sample : new SampleDatabases(task).databases(views, PER_TABLE)) {
        source.old().deadline().check();
        try {
          if (on(sample.database()).satisfies(catalog)) {
            all.add(sample.database());
          }
        } catch (IndeterminateResult e) {
          // The migration may fail on it.
        }
      }
    }
    return all;
  }

  Evaluation on(SqlDatabase database) {
    return evaluator.on(database);
  }

  void add(SqlDatabase database) {
    databases.get().add(evaluator.on(database));
  }

  /** The rows of a plan on each sample, which are none where it cannot be evaluated. */
  List<List<List<Datum>>> rows(Plan plan) {
    List<List<List<Datum>>> all = new ArrayList<>();
    for (Evaluation sample : databases.get()) {
      try {
        all.add(sample.rows(plan));
      } catch (IndeterminateResult e) {
        all.add(List.of());
      }
    }
    return all;
  }

  Optional<Datum> value(Scalar scalar, Relation columns, List<Datum> row) {
    try {
      return Optional.of(evaluator.value(scalar, columns, row));
    } catch (IndeterminateResult e) {
      return Optional.empty();
    }
  }

  private Stream<Constraint> constraints() {
    Catalog catalog = trace.catalog();
    return catalog.relations().stream()
        .filter(relation -> relation.definition().isEmpty())
        .flatMap(table -> catalog.constraints(table).stream());
  }

  List<Constraint.ForeignKey> foreignKeys() {
    return constraints()
        .filter(Constraint.ForeignKey.class::isInstance)
        .map(Constraint.ForeignKey.class::cast)
        .toList();
  }

  /** Those of the old checks, and of the plans of the tables that the migration writes. */
  List<Scalar> literals() {
    Stream<Scalar> checked =
        constraints()
            .flatMap(
                c ->
                    c instanceof Constraint.Check k
                        ? Plans.parts(k.condition()).stream()
                        : Stream.of());
    Stream<Scalar> written =
        trace.tables(trace.end()).stream()
            .flatMap(v -> Plans.parts(v.definition().orElseThrow()).stream());
    return Stream.concat(checked, written)
        .filter(Scalar.Literal.class::isInstance)
        .distinct()
        .toList();
  }

  static boolean isComputable(Plan plan) {
    return Plans.parts(plan).stream().noneMatch(Scalar.Unread.class::isInstance);
  }

  /** A branch with NULL for each value that is not understood, and no such condition. */
  static Contents.Branch computable(Contents.Branch branch) {
    Map<Integer, Scalar> values = new LinkedHashMap<>();
    branch.values().forEach((id, value) -> values.put(id, computable(value)));
    return new Contents.Branch(computable(branch.from()), values, branch.own());
  }

  private static Plan computable(Plan plan) {
    return plan.map(Samples::computable, Samples::computable);
  }

  private static Scalar computable(Scalar value) {
    return value instanceof Scalar.Unread
        ? Plans.absent(value.type())
        : value.map(Samples::computable, Samples::computable);
  }
}
