package beth.rewrite.refute;

import beth.sql.Column;
import beth.sql.Constraint;
import beth.sql.Datum;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.eval.Bags;
import beth.sql.eval.IndeterminateResult;
import beth.sql.eval.SqlDatabase;
import beth.sql.eval.SqlValues;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;

/** A database that is being changed, and that is then repaired until its constraints hold. */
final class DatabaseDraft {
  private static final int MOST_TRIES = 24;
  private static final int MOST_PASSES = 12;

  private final DatabaseGenerator generator;
  private final Random random;
  private final Map<Relation, List<List<Datum>>> tables;
  private final Set<Relation> touched = new HashSet<>();
  private final int nullsInTwenty;
  private boolean failed;

  DatabaseDraft(DatabaseGenerator generator, SqlDatabase database) {
    this.generator = generator;
    this.random = generator.random();
    this.nullsInTwenty = random.nextInt(6) == 0 ? 11 : 2;
    this.tables = new LinkedHashMap<>(database.tables());
  }

  List<List<Datum>> rows(Relation table) {
    return tables.getOrDefault(table, List.of());
  }

  /** The rows of a table, in a list that may be changed. The rows themselves are shared. */
  List<List<Datum>> edit(Relation table) {
    if (touched.add(table)) {
      tables.put(table, new ArrayList<>(rows(table)));
    }
    return rows(table);
  }

  void add(Relation table, List<Datum> row) {
    edit(table).add(List.copyOf(row));
  }

  void set(Relation table, int row, int column, Datum value) {
    List<Datum> changed = new ArrayList<>(rows(table).get(row));
    changed.set(column, value);
    edit(table).set(row, changed);
  }

  /** A value for a column. It is often one that is there already, so that rows meet. */
  Datum draw(Column column) {
    int roll = random.nextInt(20);
    TableShape shape = generator.shape(column);
    if (roll < nullsInTwenty
        && !shape.required().contains(shape.table().columns().indexOf(column))) {
      return Datum.Null.VALUE;
    } else if (roll >= 11) {
      Column peer = generator.pick(generator.pools().peers(column));
      Relation table = generator.shape(peer).table();
      if (!rows(table).isEmpty() && NearbyValues.alike(peer.type(), column.type())) {
        Datum present = generator.pick(rows(table)).get(table.columns().indexOf(peer));
        return (present.isNull()
                ? Optional.<Datum>empty()
                : SqlValues.stored(present, column.type()))
            .orElseGet(() -> generator.pools().draw(column));
      }
    }
    return generator.pools().draw(column);
  }

  /** A random row, which is plain where it does not matter. */
  List<Datum> newRow(Relation table) {
    TableShape shape = generator.shape(table);
    List<Datum> row = new ArrayList<>();
    for (int i = 0; i < table.columns().size(); i++) {
      row.add(
          shape.required().contains(i)
              ? SqlValues.nth(table.columns().get(i).type(), 0)
              : Datum.Null.VALUE);
    }
    shape.read().forEach(i -> row.set(i, draw(table.columns().get(i))));
    for (TableShape.Reference reference : shape.references()) {
      if (!rows(reference.parent()).isEmpty()
          && reference.wanted(row).isPresent()
          && random.nextInt(3) > 0) {
        assign(
            table,
            row,
            reference.columns(),
            reference.offered(generator.pick(rows(reference.parent()))));
      }
    }
    for (List<Integer> key : shape.keys().values()) {
      if (key.size() == 1 && !row.get(key.get(0)).isNull()) {
        row.set(key.get(0), unused(table, key.get(0), row.get(key.get(0))));
      }
    }
    return row;
  }

  private boolean assign(
      Relation table, List<Datum> row, List<Integer> columns, List<Datum> values) {
    for (int i = 0; i < columns.size(); i++) {
      Optional<Datum> stored =
          values.get(i) instanceof Datum.Symbolic
              ? Optional.of(values.get(i))
              : SqlValues.stored(values.get(i), table.columns().get(columns.get(i)).type());
      if (stored.isEmpty()) {
        return false;
      }
      row.set(columns.get(i), stored.get());
    }
    return true;
  }

  /** The first value from a given one on that a column does not hold, if there is any. */
  Datum unused(Relation table, int column, Datum from) {
    Set<Datum> used = new HashSet<>();
    rows(table).forEach(row -> used.add(row.get(column)));
    Datum value = from;
    // A large table is most likely filled in order.
    int first = used.size() > MOST_TRIES ? used.size() - 2 : 1;
    for (int steps = first; used.contains(value) && steps <= first + used.size(); steps++) {
      value = NearbyValues.moved(from, table.columns().get(column).type(), steps).orElse(from);
    }
    return value;
  }

  /** The value of a scalar on a row, with FALSE for an error. */
  Datum value(Scalar scalar, Relation relation, List<Datum> row) {
    try {
      return generator.evaluator().value(scalar, relation, row);
    } catch (IndeterminateResult error) {
      return Datum.Bool.FALSE;
    }
  }

  /** The database after its repair, unless that fails. */
  Optional<SqlDatabase> finish() {
    for (int pass = 0; pass < MOST_PASSES && !failed; pass++) {
      boolean changed = false;
      for (Relation table : List.copyOf(tables.keySet())) {
        TableShape shape = generator.shape(table);
        if (touched.contains(table)) {
          changed |= mendRows(shape) || mendKeys(shape);
        }
        for (TableShape.Reference reference : shape.references()) {
          if (touched.contains(table) || touched.contains(reference.parent())) {
            changed |= addParents(table, reference);
          }
        }
      }
      if (!changed && !failed) {
        return Optional.of(new SqlDatabase(tables));
      }
    }
    return Optional.empty();
  }

  private boolean mendRows(TableShape shape) {
    Relation table = shape.table();
    boolean changed = false;
    for (int i = 0; i < rows(table).size() && !failed; i++) {
      List<Datum> row = new ArrayList<>(rows(table).get(i));
      // A check that cannot be computed is for the confirmation to report.
      failed =
          !new RowSolver(generator, this, table, row, table.columns())
                  .solve(shape.checks(), MOST_TRIES)
              && shape.checks().stream()
                  .anyMatch(check -> value(check.condition(), table, row).equals(Datum.Bool.FALSE));
      table
          .generated()
          .forEach(
              (column, formula) ->
                  failed |=
                      !assign(
                          table,
                          row,
                          List.of(table.columns().indexOf(column)),
                          List.of(value(formula, table, row))));
      for (int column = 0; column < row.size(); column++) {
        if (row.get(column).isNull() && shape.required().contains(column)) {
          row.set(column, generator.pools().draw(table.columns().get(column)));
        }
      }
      changed |= !edit(table).set(i, row).equals(row);
    }
    return changed;
  }

  /** Of two rows with one key, the later gets another. */
  private boolean mendKeys(TableShape shape) {
    Relation table = shape.table();
    boolean changed = false;
    for (Map.Entry<Constraint.Unique, List<Integer>> entry : shape.keys().entrySet()) {
      Constraint.Unique unique = entry.getKey();
      Set<List<Datum>> seen = new HashSet<>();
      int column = entry.getValue().isEmpty() ? -1 : generator.pick(entry.getValue());
      for (int i = 0; i < rows(table).size(); i++) {
        List<Datum> row = rows(table).get(i);
        List<Datum> key = new ArrayList<>();
        unique.keys().forEach(part -> key.add(value(part, table, row)));
        if (!(unique.nullsDistinct() && key.contains(Datum.Null.VALUE))
            && value(unique.where(), table, row).equals(Datum.Bool.TRUE)
            && !seen.add(Bags.key(key))) {
          if (column < 0) {
            failed = true;
            return true;
          }
          set(table, i, column, unused(table, column, row.get(column)));
          changed = true;
        }
      }
    }
    return changed;
  }

  /** A new parent often copies an old one, so that it passes the same filters. */
  private boolean addParents(Relation table, TableShape.Reference reference) {
    Relation parent = reference.parent();
    Set<List<Datum>> present = reference.offeredBy(rows(parent));
    boolean changed = false;
    for (List<Datum> row : List.copyOf(rows(table))) {
      Optional<List<Datum>> key = reference.wanted(row);
      if (key.isPresent() && present.add(key.get())) {
        boolean copies = !rows(parent).isEmpty() && (present.size() > 4 || random.nextBoolean());
        List<Datum> added = copies ? new ArrayList<>(generator.pick(rows(parent))) : newRow(parent);
        failed |= !assign(parent, added, reference.referenced(), key.get());
        add(parent, added);
        changed = true;
      }
    }
    return changed;
  }
}
