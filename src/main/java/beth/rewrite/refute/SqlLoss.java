package beth.rewrite.refute;

import beth.rewrite.task.RewriteTask;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.SqlDialect;
import beth.sql.eval.Evaluation;
import beth.sql.print.SqlPrinter;
import beth.synth.Loss;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says in one sentence what a pair of databases shows to be lost. */
final class SqlLoss {
  private SqlLoss() {}

  static String of(RewriteTask task, Evaluation first, Evaluation second) {
    Lineage query = new Lineage(List.of(task.query()));
    Lineage inputs = new Lineage(task.inputs().stream().<Plan>map(Plan.Scan::of).toList());
    SqlDialect dialect = task.catalog().dialect();
    Set<Column> needed = query.read();
    Set<Column> shown = inputs.read();
    List<String> phrases = new ArrayList<>();
    for (Relation table : query.tables) {
      ExampleTable rows = ExampleTable.of(table, first, second, dialect);
      List<Column> own = table.columns().stream().filter(needed::contains).toList();
      Predicate<List<Column>> agree = columns -> agree(rows, table, columns);
      if (agree.test(own)) {
        continue;
      } else if (!inputs.tables.contains(table)) {
        return Collections.disjoint(inputs.tables, query.tables)
            ? "No view was usable: the query reads "
                + rows.name()
                + ", and no materialized view above it does."
            : "The query reads " + rows.name() + ", which no usable view does.";
      }
      List<Column> dropped = own.stream().filter(column -> !shown.contains(column)).toList();
      if (!dropped.isEmpty() && !agree.test(dropped) && agree.test(List.of())) {
        return "The query reads " + named(dropped, rows, dialect) + ", which no view has.";
      }
      phrases.add(phrase(rows, own, agree, dialect));
    }
    return "The views do not determine "
        + (phrases.isEmpty() ? "the query's rows" : phrases.get(0))
        + ".";
  }

  private static String phrase(
      ExampleTable rows, List<Column> own, Predicate<List<Column>> agree, SqlDialect dialect) {
    if (agree.test(List.of())) {
      List<Column> changed = own.stream().filter(c -> !agree.test(List.of(c))).toList();
      if (!changed.isEmpty()) {
        return named(changed, rows, dialect);
      }
      List<Column> linked = new ArrayList<>(own);
      for (Column column : own) {
        List<Column> fewer = linked.stream().filter(other -> !other.equals(column)).toList();
        linked.removeIf(other -> other.equals(column) && !agree.test(fewer));
      }
      return "how " + named(linked, rows, dialect) + " go together";
    }
    return Stream.concat(rows.first().stream(), rows.second().stream())
        .filter(row -> rows.first().contains(row) != rows.second().contains(row))
        .findFirst()
        .map(row -> Loss.membership(rows.name(), "row", "(" + String.join(", ", row) + ")"))
        .orElse("how often a row occurs in " + rows.name());
  }

  /** Whether both sides have the same bag of values in some columns. */
  private static boolean agree(ExampleTable rows, Relation table, List<Column> columns) {
    Function<List<List<String>>, Map<List<String>, Long>> bag =
        side ->
            side.stream()
                .map(row -> columns.stream().map(table.columns()::indexOf).map(row::get).toList())
                .collect(Collectors.groupingBy(row -> row, Collectors.counting()));
    return bag.apply(rows.first()).equals(bag.apply(rows.second()));
  }

  private static String named(List<Column> columns, ExampleTable rows, SqlDialect dialect) {
    return (columns.size() == 1 ? "the column " : "the columns ")
        + Loss.listed(columns.stream().map(c -> SqlPrinter.name(c.name(), dialect)).toList())
        + (" of " + rows.name());
  }
}
