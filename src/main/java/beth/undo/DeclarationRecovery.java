package beth.undo;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Brings back defaults, constraints and indexes, once the tables have their old rows. */
final class DeclarationRecovery {
  private final SchemaState old;
  private final SchemaState state;
  private final UndoScript script;

  DeclarationRecovery(SchemaState old, SchemaState state, UndoScript script) {
    this.old = old;
    this.state = state;
    this.script = script;
  }

  private TableDef now(TableDef table) {
    return state.find(table.name()).orElseThrow();
  }

  /** The names are those of the tables that were given rows or values. */
  void restore(List<TableDef> touched, Set<String> refilled) {
    for (TableDef table : touched) {
      for (ColumnDef column : table.columns()) {
        if (now(table).find(column.name()).isEmpty()) {
          script.alter(table.name(), "add column " + column.sql(table));
        }
        column(table, column, refilled.contains(table.name()));
      }
      rename(table);
    }
    List<SchemaState.Owned> wanted = old.constraints(constraint -> true);
    wanted.sort(Comparator.comparing(found -> found.constraint().kind()));
    for (SchemaState.Owned found : wanted) {
      if (now(found.table()).constraint(found.constraint().name()).isEmpty()) {
        script.add(old.sql(found.table(), found.constraint()));
      }
    }
  }

  private void column(TableDef table, ColumnDef column, boolean refilled) {
    ColumnDef now = now(table).find(column.name()).orElseThrow();
    String name = table.name() + "." + column.name();
    if (!now.identity().isEmpty() && !now.identity().equals(column.identity())) {
      script.alter(table, column, "drop identity");
    }
    if (now.notNull() != column.notNull()) {
      script.alter(table, column, column.notNull() ? "set not null" : "drop not null");
    }
    if (now.sequence().isEmpty() && !column.sequence().isEmpty()) {
      String options = column.counter().since(SequenceOptions.NONE);
      script.add("create sequence " + column.sequence() + options + " owned by " + name);
    } else if (!column.sequence().isEmpty()
        && !state.isTaken(table.name(), PgNames.bare(column.sequence()))) {
      script.add(
          "alter sequence " + now.sequence() + " rename to " + PgNames.bare(column.sequence()));
    }
    ColumnDef owner = now(table).find(column.name()).orElseThrow();
    if (!column.sequence().isEmpty() && !owner.counter().equals(column.counter())) {
      script.add("alter sequence " + owner.sequence() + column.counter().since(owner.counter()));
    }
    if (!now.fallback().equals(column.fallback())) {
      String next = TableStatements.nextValue(owner);
      String value = column.fallback().equals(ColumnDef.SERIAL) ? next : column.fallback();
      script.alter(table, column, value.isEmpty() ? "drop default" : "set default " + value);
    }
    if (column.sequence().isEmpty() && !now.sequence().isEmpty()) {
      script.add("drop sequence " + now.sequence());
    }
    boolean identifies = !column.identity().isEmpty() && !now.identity().equals(column.identity());
    if (identifies) {
      script.alter(table, column, "add " + column.identity());
    }
    boolean restarted = identifies || now.sequence().isEmpty() != column.sequence().isEmpty();
    if (column.counts() && (restarted || (refilled && now.id() != column.id()))) {
      script.add(
          "select setval(pg_get_serial_sequence(%s, %s), max(%s)) from %s having max(%3$s) > 0"
              .formatted(
                  PgNames.string(table.name()),
                  PgNames.string(PgNames.last(column.name()).text()),
                  column.name(),
                  table.name()));
    }
  }

  /** Gives the constraints that are there their old names, and drops those that are too many. */
  private void rename(TableDef table) {
    TableDef now = now(table);
    List<ConstraintDef> free = new ArrayList<>(table.constraints());
    Map<String, String> names = new LinkedHashMap<>();
    for (boolean sameName : new boolean[] {true, false}) {
      for (ConstraintDef there : now.constraints()) {
        free.stream()
            .filter(
                c -> !names.containsKey(there.name()) && c.name().equals(there.name()) == sameName)
            .filter(
                c -> c.kind() == there.kind() && old.body(table, c).equals(state.body(now, there)))
            .findFirst()
            .filter(free::remove)
            .ifPresent(c -> names.put(there.name(), c.name()));
      }
    }
    script.release((owner, c) -> owner.id() == now.id() && !names.containsKey(c.name()));
    names.keySet().removeIf(name -> now(table).constraint(name).isEmpty());
    UndoScript.rename(
        names,
        name -> state.isTaken(table.name(), name),
        (from, to) -> {
          if (now(table).constraint(from).orElseThrow().isIndex()) {
            script.add("alter index " + PgNames.beside(table.name(), from) + " rename to " + to);
          } else {
            script.alter(table.name(), "rename constraint " + from + " to " + to);
          }
        });
  }
}
