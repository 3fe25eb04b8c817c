package beth.rewrite.refute;

import beth.sql.Algebra;
import beth.sql.Catalog;
import beth.sql.Column;
import beth.sql.Constraint;
import beth.sql.Datum;
import beth.sql.Relation;
import beth.sql.eval.Bags;
import beth.sql.eval.SqlDatabase;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * A table's constraints, by the positions of their columns.
 *
 * @param read the columns whose values matter
 * @param keys each with the columns that its keys read
 */
record TableShape(
    Relation table,
    List<Integer> read,
    Set<Integer> required,
    List<RowSolver.Goal> checks,
    Map<Constraint.Unique, List<Integer>> keys,
    List<Reference> references) {

  /** A foreign key. */
  record Reference(List<Integer> columns, Relation parent, List<Integer> referenced) {
    /** The key of the parent that a row needs, if it needs one. */
    Optional<List<Datum>> wanted(List<Datum> row) {
      return Optional.of(cells(row, columns)).filter(key -> !key.contains(Datum.Null.VALUE));
    }

    List<Datum> offered(List<Datum> parentRow) {
      return cells(parentRow, referenced);
    }

    Set<List<Datum>> offeredBy(List<List<Datum>> parents) {
      Set<List<Datum>> keys = new HashSet<>();
      parents.forEach(row -> keys.add(offered(row)));
      return keys;
    }
  }

  static TableShape of(Relation table, Catalog catalog, Set<Column> read) {
    List<RowSolver.Goal> checks = new ArrayList<>();
    for (Constraint.Check check : catalog.constraints(table, Constraint.Check.class)) {
      Algebra.parts(true, check.condition())
          .forEach(
              part ->
                  checks.add(
                      new RowSolver.Goal(part, positions(table, Algebra.reads(part)), true)));
    }
    Map<Constraint.Unique, List<Integer>> keys = new LinkedHashMap<>();
    for (Constraint.Unique key : catalog.constraints(table, Constraint.Unique.class)) {
      keys.put(
          key,
          positions(table, key.keys().stream().flatMap(k -> Algebra.reads(k).stream()).toList()));
    }
    return new TableShape(
        table,
        positions(table, table.columns().stream().filter(read::contains).toList()),
        Set.copyOf(
            positions(
                table,
                catalog.constraints(table, Constraint.NotNull.class).stream()
                    .map(Constraint.NotNull::column)
                    .toList())),
        checks,
        keys,
        references(table, catalog));
  }

  static List<Reference> references(Relation table, Catalog catalog) {
    return catalog.constraints(table, Constraint.ForeignKey.class).stream()
        .map(
            key ->
                new Reference(
                    positions(table, key.columns()),
                    key.parent(),
                    positions(key.parent(), key.referenced())))
        .toList();
  }

  private static List<Integer> positions(Relation table, Collection<Column> columns) {
    return columns.stream().map(table.columns()::indexOf).toList();
  }

  private static List<Datum> cells(List<Datum> row, List<Integer> positions) {
    List<Datum> cells = new ArrayList<>();
    positions.forEach(position -> cells.add(row.get(position)));
    return Bags.key(cells);
  }

  /** A database less the rows that have lost a parent. */
  static SqlDatabase withoutOrphans(
      SqlDatabase database, Function<Relation, List<Reference>> references) {
    for (Relation table : database.tables().keySet()) {
      for (Reference reference : references.apply(table)) {
        Set<List<Datum>> parents = reference.offeredBy(database.rows(reference.parent()));
        List<List<Datum>> rows = new ArrayList<>(database.rows(table));
        if (rows.removeIf(
            row -> reference.wanted(row).filter(key -> !parents.contains(key)).isPresent())) {
          return withoutOrphans(database.with(table, rows), references);
        }
      }
    }
    return database;
  }
}
