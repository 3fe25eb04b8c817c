package beth.undo;

import beth.sql.UnsupportedSql;
import beth.sql.read.Fragment;
import beth.syntax.InputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Predicate;

/** The statements of a guess so far, each of which has been run. */
final class UndoScript {
  private final Execution run;
  private final SchemaState state;
  private final List<String> statements = new ArrayList<>();

  UndoScript(Execution run) {
    this.run = run;
    this.state = run.state();
  }

  List<String> statements() {
    return statements;
  }

  void add(String sql) {
    try {
      run.run(Fragment.of("the undo script", sql));
    } catch (InputException | UnsupportedSql e) {
      throw new UnsupportedSql(
          "a likely way back is not understood: " + sql + ": " + e.getMessage());
    }
    statements.add(sql);
  }

  void alter(String table, String action) {
    add("alter table " + table + " " + action);
  }

  void alter(TableDef table, ColumnDef column, String change) {
    alter(table.name(), "alter column " + column.name() + " " + change);
  }

  /** Drops some constraints and indexes, and first the foreign keys that rest on them. */
  void release(BiPredicate<TableDef, ConstraintDef> wanted) {
    List<SchemaState.Owned> all = state.constraints(constraint -> true);
    List<SchemaState.Owned> chosen =
        all.stream().filter(found -> wanted.test(found.table(), found.constraint())).toList();
    for (SchemaState.Owned key : all) {
      ConstraintDef foreign = key.constraint();
      if (foreign.isForeign()
          && (chosen.contains(key)
              || chosen.stream()
                  .anyMatch(
                      c ->
                          c.table().id() == foreign.parent()
                              && c.constraint().supports(foreign)))) {
        drop(key);
      }
    }
    chosen.stream().filter(found -> !found.constraint().isForeign()).forEach(this::drop);
  }

  private void drop(SchemaState.Owned found) {
    String table = found.table().name();
    String name = found.constraint().name();
    if (found.constraint().isIndex()) {
      add("drop index " + PgNames.beside(table, name));
    } else {
      alter(table, "drop constraint " + name);
    }
  }

  /**
   * Renames things, by way of another name where one is still in use.
   *
   * @param wanted for each name, the one to give, or the empty one for any that is free
   * @param taken whether a name is in use now, or is to be
   */
  static void rename(
      Map<String, String> wanted, Predicate<String> taken, BiConsumer<String, String> rename) {
    Map<String, String> pending = new LinkedHashMap<>(wanted);
    pending.entrySet().removeIf(move -> move.getKey().equals(move.getValue()));
    while (!pending.isEmpty()) {
      String from =
          pending.keySet().stream()
              .filter(name -> !pending.containsKey(pending.get(name)))
              .findFirst()
              .orElse(pending.keySet().iterator().next());
      String to = Objects.requireNonNull(pending.remove(from));
      if (to.isEmpty() || pending.containsKey(to)) {
        String aside = aside(from, taken);
        if (!to.isEmpty()) {
          pending.put(aside, to);
        }
        to = aside;
      }
      rename.accept(from, to);
    }
  }

  static String aside(String name, Predicate<String> taken) {
    return PgNames.beside(
        name,
        PgNames.madeUp(name, List.of(), "new", bare -> taken.test(PgNames.beside(name, bare))));
  }
}
