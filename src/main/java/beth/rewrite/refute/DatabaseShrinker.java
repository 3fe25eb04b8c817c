package beth.rewrite.refute;

import beth.nrc.Deadline;
import beth.sql.Catalog;
import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Relation;
import beth.sql.eval.SqlDatabase;
import beth.sql.eval.SqlValues;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Makes databases smaller and plainer while they pass a test. A change is made to all of them at
 * once where it can be, since what they share tends to matter only in being shared.
 */
final class DatabaseShrinker {
  private static final int MOST_WORK = 60_000;
  private static final int MOST_PAIRED = 8;

  private final Catalog catalog;
  private final Predicate<List<SqlDatabase>> test;
  private final Deadline deadline;
  private List<SqlDatabase> databases;
  private int work;

  private DatabaseShrinker(
      Catalog catalog,
      List<SqlDatabase> databases,
      Predicate<List<SqlDatabase>> test,
      Deadline deadline) {
    this.catalog = catalog;
    this.databases = databases;
    this.test = test;
    this.deadline = deadline;
  }

  /** The best that was reached, even if time ran out. */
  static List<SqlDatabase> shrink(
      Catalog catalog,
      List<SqlDatabase> databases,
      Predicate<List<SqlDatabase>> test,
      Deadline deadline) {
    DatabaseShrinker shrinker = new DatabaseShrinker(catalog, databases, test, deadline);
    int before;
    do {
      before = shrinker.size();
      shrinker.tables().forEach(shrinker::removeRows);
      shrinker.tables().forEach(shrinker::simplify);
      shrinker.tables().forEach(shrinker::removeRows);
    } while (shrinker.size() < before && shrinker.size() > 2);
    return shrinker.databases;
  }

  private int size() {
    return databases.stream().mapToInt(SqlDatabase::size).sum();
  }

  private List<Relation> tables() {
    return databases.stream()
        .flatMap(database -> database.tables().keySet().stream())
        .distinct()
        .toList();
  }

  private List<List<Datum>> rows(Relation table) {
    return databases.stream()
        .flatMap(database -> database.rows(table).stream())
        .distinct()
        .toList();
  }

  private boolean spent() {
    return work > MOST_WORK || deadline.expired();
  }

  private boolean attempt(IntFunction<SqlDatabase> side) {
    if (spent()) {
      return false;
    }
    List<SqlDatabase> changed = IntStream.range(0, databases.size()).mapToObj(side).toList();
    if (changed.equals(databases)) {
      return false;
    }
    work += 10 + size();
    boolean passes = test.test(changed);
    databases = passes ? changed : databases;
    return passes;
  }

  private SqlDatabase without(int side, Relation table, List<List<Datum>> removed) {
    List<List<Datum>> rows = new ArrayList<>(databases.get(side).rows(table));
    removed.forEach(rows::remove);
    return TableShape.withoutOrphans(
        databases.get(side).with(table, rows), t -> TableShape.references(t, catalog));
  }

  private void removeRows(Relation table) {
    // The smaller comes first, since the larger may use up the budget.
    for (int side :
        IntStream.range(0, databases.size())
            .boxed()
            .sorted(Comparator.comparing(i -> databases.get(i).size()))
            .toList()) {
      for (int length = databases.get(side).rows(table).size(); length > 0; length /= 2) {
        for (int end = databases.get(side).rows(table).size();
            end >= length && !spent();
            end -= length) {
          List<List<Datum>> rows = databases.get(side).rows(table);
          List<List<Datum>> chunk =
              rows.subList(Math.min(end - length, rows.size()), Math.min(end, rows.size()));
          if (!attempt(i -> without(i, table, chunk)) && databases.size() > 1) {
            attempt(i -> i == side ? without(i, table, chunk) : databases.get(i));
          }
        }
      }
    }
    if (databases.size() > 1 && rows(table).size() <= MOST_PAIRED) {
      for (List<Datum> left : databases.get(0).rows(table)) {
        for (List<Datum> right : databases.get(1).rows(table)) {
          if (!left.equals(right)) {
            attempt(i -> without(i, table, List.of(i == 0 ? left : right)));
          }
        }
      }
    }
  }

  /** Tries the plainest values: for a whole column, then for each of its values. */
  private void simplify(Relation table) {
    for (int i = 0; i < table.columns().size(); i++) {
      int position = i;
      Column column = table.columns().get(i);
      List<Datum> plain =
          IntStream.range(0, 4).mapToObj(n -> SqlValues.nth(column.type(), n)).toList();
      List<Datum> values = rows(table).stream().map(row -> row.get(position)).distinct().toList();
      if (values.equals(List.of(Datum.Null.VALUE))
          || replace(table, column, value -> true, plain.get(0))) {
        continue;
      }
      for (Datum value : values.size() > MOST_PAIRED ? List.<Datum>of() : values) {
        for (Datum better : plain) {
          if (better.equals(value) || replace(table, column, value::equals, better)) {
            break;
          }
        }
      }
    }
  }

  /** Replaces values in a column, and failing that also where other columns hold the same. */
  private boolean replace(Relation table, Column column, Predicate<Datum> old, Datum value) {
    Set<Datum> replaced =
        rows(table).stream()
            .map(row -> row.get(table.columns().indexOf(column)))
            .filter(old)
            .collect(Collectors.toSet());
    if (attempt(side -> replaced(databases.get(side), column::equals, replaced, value))) {
      return true;
    }
    // Only a value that is not plain is replaced everywhere, or earlier gains would be undone.
    IntStream.range(0, 4).forEach(n -> replaced.remove(SqlValues.nth(column.type(), n)));
    return replaced.size() == 1
        && !replaced.contains(Datum.Null.VALUE)
        && attempt(
            side ->
                replaced(
                    databases.get(side),
                    other -> other.type().equals(column.type()),
                    replaced,
                    value));
  }

  private static SqlDatabase replaced(
      SqlDatabase database, Predicate<Column> columns, Set<Datum> old, Datum value) {
    Map<Relation, List<List<Datum>>> tables = new LinkedHashMap<>(database.tables());
    tables.replaceAll(
        (table, rows) ->
            rows.stream()
                .map(
                    row ->
                        IntStream.range(0, row.size())
                            .mapToObj(
                                i ->
                                    old.contains(row.get(i)) && columns.test(table.columns().get(i))
                                        ? value
                                        : row.get(i))
                            .toList())
                .toList());
    return new SqlDatabase(tables);
  }
}
