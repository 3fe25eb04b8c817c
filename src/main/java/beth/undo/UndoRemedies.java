package beth.undo;

import beth.nrc.Deadline;
import beth.nrc.LimitExceeded;
import beth.rewrite.refute.DatabasePair;
import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Constraint;
import beth.sql.Datum;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import beth.sql.print.SqlPrinter;
import beth.syntax.InputException;
import beth.synth.Options;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Statements that, run before a lossy migration, provably let it be undone. */
final class UndoRemedies {
  private static final int MOST_CONSTRAINTS = 2;
  private static final int MOST_TRIED = 8;
  private static final Duration TIME = Duration.ofSeconds(5);

  private final MigrationStep step;
  private final Trace trace;
  private final Samples samples;
  private final Options options;

  UndoRemedies(MigrationStep step, Trace trace, Samples samples, Options options) {
    this.step = step;
    this.trace = trace;
    this.samples = samples;
    this.options = options;
  }

  /** Constraints that rule out a pair of databases, and then copies of what is lost. */
  List<String> proved(TableDef table, DatabasePair pair, List<UndoPlanner.Missing> missing) {
    Deadline all = trace.old().deadline();
    Deadline soon = all.within(Collections.min(List.of(TIME, all.remaining().dividedBy(2))));
    List<String> remedies = new ArrayList<>();
    try {
      String copies = copies(missing.isEmpty() ? differing(table, pair) : missing);
      if (mends(step.preceded(copies), soon)) {
        remedies.add(copies);
      }
      constraints(table, pair, missing).stream()
          .limit(MOST_TRIED)
          .flatMap(sql -> constraint(table, sql, soon).stream())
          .limit(MOST_CONSTRAINTS)
          .forEachOrdered(sql -> remedies.add(0, sql));
    } catch (Deadline.Expired e) {
      // Those that were proved in time will do.
    }
    return remedies;
  }

  /** The columns in which two databases of one row each differ, and else the whole table. */
  private List<UndoPlanner.Missing> differing(TableDef table, DatabasePair pair) {
    Relation relation = trace.old().relation(table.id());
    List<List<Datum>> first = pair.first().rows().rows(relation);
    List<List<Datum>> second = pair.second().rows().rows(relation);
    if (first.size() != 1 || second.size() != 1) {
      return List.of(new UndoPlanner.Missing(table, Optional.empty()));
    }
    return IntStream.range(0, table.columns().size())
        .filter(i -> !first.get(0).get(i).equals(second.get(0).get(i)))
        .mapToObj(i -> new UndoPlanner.Missing(table, Optional.of(table.columns().get(i))))
        .toList();
  }

  /** A check that would refuse what the migration writes must go when the migration starts. */
  private Optional<String> constraint(TableDef table, String sql, Deadline deadline) {
    MigrationStep checked = step.under(sql);
    List<ConstraintDef> added = new ArrayList<>(checked.before().table(table.id()).constraints());
    added.removeAll(table.constraints());
    for (ConstraintDef check : added) {
      if (refusesWritten(checked.before(), table, check)) {
        String drop = "alter table %s drop constraint %s;".formatted(table.name(), check.name());
        return Optional.of(
                checked.before().sql(table, check) + "; -- and start the migration with: " + drop)
            .filter(unused -> mends(checked.preceded(drop), deadline));
      }
    }
    return Optional.of(sql).filter(unused -> mends(checked, deadline));
  }

  private boolean refusesWritten(SchemaState state, TableDef table, ConstraintDef check) {
    Optional<TableDef> now = trace.end().state().find(table.id());
    if (now.isEmpty() || check.kind() != ConstraintDef.Kind.CHECK) {
      return false;
    }
    List<Column> row = state.relation(table).columns();
    List<Scalar> parts = Plans.parts(state.read(check.condition(), table, row, SqlType.BOOLEAN));
    return now.get().columns().stream()
        .filter(column -> check.mentions(List.of(column.id())))
        .flatMap(column -> Origins.of(trace.end().contents(now.get()), column.id()).stream())
        .anyMatch(
            origin ->
                origin instanceof Scalar.Literal written
                    && parts.stream()
                        .anyMatch(
                            p ->
                                p instanceof Scalar.Literal l
                                    && l.value().equals(written.value())));
  }

  private boolean mends(MigrationStep changed, Deadline deadline) {
    try {
      return new UndoSearch(changed, options, deadline).script(0).isPresent();
    } catch (UnsupportedSql | InputException | LimitExceeded e) {
      return false;
    }
  }

  private String copies(List<UndoPlanner.Missing> missing) {
    List<String> statements = new ArrayList<>();
    SchemaState old = step.before();
    for (UndoPlanner.Missing lost : missing) {
      TableDef table = lost.table();
      if (lost.column().isPresent()) {
        ColumnDef column = lost.column().get();
        String copy =
            PgNames.madeUp(column.name(), List.of(), "old", name -> table.find(name).isPresent());
        statements.add(
            "alter table %s add column %s %s;".formatted(table.name(), copy, column.typeSql()));
        statements.add("update %s set %s = %s;".formatted(table.name(), copy, column.name()));
      } else {
        String copy =
            PgNames.madeUp(table.name(), List.of(), "old", name -> old.isTaken(table.name(), name));
        statements.add(
            "create table %s as select * from %s;"
                .formatted(PgNames.beside(table.name(), copy), table.name()));
      }
    }
    return String.join(" ", statements);
  }

  /** Those that one of the databases breaks, on the columns in which the two differ. */
  private Set<String> constraints(
      TableDef table, DatabasePair pair, List<UndoPlanner.Missing> missing) {
    Relation relation = trace.old().relation(table.id());
    List<Constraint> offers = new ArrayList<>();
    for (Execution.Requirement whole : trace.end().uncut()) {
      new Contents.Branch(whole.rows(), Map.of(), false)
          .origin(relation)
          .filter(row -> row.containsAll(Algebra.reads(whole.condition())))
          .filter(row -> Plans.parts(whole.condition()).stream().allMatch(Vocabulary::isPlain))
          .map(row -> Plans.zip(row, Plans.refs(relation.columns())))
          .map(row -> new Constraint.Check(relation, Algebra.substitute(whole.condition(), row)))
          .ifPresent(offers::add);
    }
    for (ColumnDef declared : table.stored()) {
      Column column = relation.columns().get(table.columns().indexOf(declared));
      if (missing.stream()
              .noneMatch(lost -> lost.column().filter(c -> !c.equals(declared)).isPresent())
          || missing.contains(new UndoPlanner.Missing(table, Optional.of(declared)))) {
        offers.add(new Constraint.NotNull(relation, column));
        List<Scalar> tests =
            samples.literals().stream()
                .filter(
                    value -> !value.nullable() && Vocabulary.isAlike(value.type(), column.type()))
                .map(value -> Plans.equal(column.ref(), value))
                .toList();
        tests.forEach(test -> offers.add(new Constraint.Check(relation, negated(test))));
      }
    }
    offers.add(Constraint.Unique.of(relation, relation.columns()));
    Set<String> broken = new LinkedHashSet<>();
    for (Constraint offer : offers) {
      if (Stream.of(pair.first(), pair.second())
          .anyMatch(side -> !samples.on(side.rows()).satisfies(offer))) {
        broken.add(
            offer instanceof Constraint.Unique
                ? "alter table %s add primary key (%s);"
                    .formatted(
                        table.name(),
                        String.join(", ", table.stored().stream().map(ColumnDef::name).toList()))
                : SqlPrinter.constraint(offer, SqlDialect.POSTGRES) + ";");
      }
    }
    return broken;
  }

  private static Scalar negated(Scalar equation) {
    List<Scalar> sides = equation.operands();
    return new Scalar.Comparison(Scalar.Comparator.NOT_EQUAL, sides.get(0), sides.get(1));
  }
}
