package beth.rewrite.refute;

import beth.sql.Catalog;
import beth.sql.Column;
import beth.sql.Constraint;
import beth.sql.Datum;
import beth.sql.Relation;
import beth.sql.SqlDialect;
import beth.sql.eval.SqlDatabase;
import beth.sql.print.SqlPrinter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Statements that fill empty tables, in an order that their foreign keys allow. */
final class InsertScript {
  private final Catalog catalog;
  private final SqlDialect dialect;
  private final List<String> statements = new ArrayList<>();

  private InsertScript(Catalog catalog) {
    this.catalog = catalog;
    this.dialect = catalog.dialect();
  }

  /** Nothing if the engine has no way to insert rows that refer to each other. */
  static Optional<List<String>> of(SqlDatabase database, Catalog catalog) {
    return new InsertScript(catalog).write(database);
  }

  private Optional<List<String>> write(SqlDatabase database) {
    Map<Relation, List<List<Datum>>> pending = new LinkedHashMap<>();
    catalog.relations().stream()
        .filter(database.tables()::containsKey)
        .forEach(table -> pending.put(table, new ArrayList<>(database.rows(table))));
    if (dialect == SqlDialect.MYSQL
        && pending.keySet().stream().anyMatch(t -> hasZeroKey(t, database))) {
      statements.add("set sql_mode = concat(@@sql_mode, ',NO_AUTO_VALUE_ON_ZERO');");
    }
    while (!pending.isEmpty()) {
      Map<Relation, List<List<Datum>>> ready = new LinkedHashMap<>();
      pending.keySet().forEach(table -> ready.put(table, ready(table, pending)));
      Optional<Relation> next =
          pending.keySet().stream()
              .filter(table -> Objects.equals(ready.get(table), pending.get(table)))
              .findFirst()
              .or(
                  () ->
                      pending.keySet().stream()
                          .filter(table -> !ready.getOrDefault(table, List.of()).isEmpty())
                          .findFirst());
      if (next.isEmpty()) {
        return cyclic(pending);
      }
      List<List<Datum>> rows = Objects.requireNonNull(ready.get(next.get()));
      statements.add(insert(next.get(), rows) + ";");
      Objects.requireNonNull(pending.get(next.get())).removeAll(new HashSet<>(rows));
      pending.values().removeIf(List::isEmpty);
    }
    return Optional.of(statements);
  }

  /** MySQL takes a zero for a request to count, in a column that does. */
  private boolean hasZeroKey(Relation table, SqlDatabase database) {
    return catalog.constraints(table, Constraint.Unique.class).stream()
        .flatMap(key -> key.columns().orElse(List.of()).stream())
        .map(table.columns()::indexOf)
        .anyMatch(
            i -> database.rows(table).stream().anyMatch(row -> row.get(i).equals(Datum.of(0))));
  }

  /** The rows of a table that wait for no other. Only in DuckDB does a row wait for itself. */
  private List<List<Datum>> ready(Relation table, Map<Relation, List<List<Datum>>> pending) {
    List<List<Datum>> rows = new ArrayList<>(pending.getOrDefault(table, List.of()));
    for (TableShape.Reference reference : TableShape.references(table, catalog)) {
      Set<List<Datum>> absent =
          reference.offeredBy(pending.getOrDefault(reference.parent(), List.of()));
      boolean reflexive = reference.parent() == table && dialect != SqlDialect.DUCKDB;
      rows.removeIf(
          row ->
              reference
                  .wanted(row)
                  .filter(
                      key ->
                          absent.contains(key)
                              && !(reflexive && key.equals(reference.offered(row))))
                  .isPresent());
    }
    return rows;
  }

  private Optional<List<String>> cyclic(Map<Relation, List<List<Datum>>> pending) {
    List<String> inserts = new ArrayList<>();
    pending.forEach((table, rows) -> inserts.add(insert(table, rows)));
    if (dialect == SqlDialect.DUCKDB) {
      return Optional.empty();
    } else if (dialect.meansPostgres()) {
      // Foreign keys are checked at the end of a statement.
      String last = inserts.remove(inserts.size() - 1);
      StringJoiner others = new StringJoiner(",\n", "with ", "\n").setEmptyValue("");
      for (int i = 0; i < inserts.size(); i++) {
        others.add("rows" + (i + 1) + " as (" + inserts.get(i) + ")");
      }
      statements.add(others + last + ";");
    } else {
      boolean mysql = dialect == SqlDialect.MYSQL;
      statements.add(
          mysql
              ? "set foreign_key_checks = 0;"
              : "savepoint cycle; pragma defer_foreign_keys = on;");
      inserts.forEach(insert -> statements.add(insert + ";"));
      statements.add(mysql ? "set foreign_key_checks = 1;" : "release cycle;");
    }
    return Optional.of(statements);
  }

  private String insert(Relation table, List<List<Datum>> rows) {
    List<Column> columns = new ArrayList<>(table.columns());
    columns.removeAll(table.generated().keySet());
    String into = "insert into " + SqlPrinter.name(table, dialect);
    if (columns.isEmpty()) {
      return into + " select from generate_series(1, " + rows.size() + ")";
    }
    return into
        + " "
        + list(columns, column -> SqlPrinter.name(column.name(), dialect))
        + (table.identities().isEmpty() ? "" : " overriding system value")
        + rows.stream()
            .map(
                row ->
                    list(
                        columns,
                        c ->
                            ExampleTable.literal(
                                row.get(table.columns().indexOf(c)), c.type(), dialect)))
            .collect(Collectors.joining(", ", " values ", ""));
  }

  private static String list(List<Column> columns, Function<Column, String> text) {
    return columns.stream().map(text).collect(Collectors.joining(", ", "(", ")"));
  }
}
