package beth.undo;

import beth.nrc.Deadline;
import beth.nrc.LimitExceeded;
import beth.rewrite.refute.DatabasePair;
import beth.sql.Column;
import beth.sql.Constraint;
import beth.sql.Datum;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.UnsupportedSql;
import beth.sql.print.SqlPrinter;
import beth.syntax.InputException;
import beth.synth.Options;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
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
          .filter(sql -> mends(step.under(sql), soon))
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
