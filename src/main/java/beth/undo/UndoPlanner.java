package beth.undo;

import beth.sql.Identifier;
import beth.sql.Relation;
import beth.undo.RowRecovery.Recovered;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Guesses the script that undoes a migration, from the difference between the old tables and the
 * new. Names come back first, then rows, and then constraints. A constraint is dropped just before
 * the statement that it could make fail.
 */
final class UndoPlanner {
  private final Trace trace;
  private final Samples samples;
  private final SchemaState old;
  private final Execution run;
  private final SchemaState state;
  private final UndoScript script;
  private final List<Missing> missing = new ArrayList<>();

  /** The old tables that differ in any way, the last that the migration wrote first. */
  private final List<TableDef> touched = new ArrayList<>();

  /** The names of the tables that get rows or values back. */
  private final Set<String> refilled = new HashSet<>();

  /** A column for which no way back was found, or without one, the rows of a table. */
  record Missing(TableDef table, Optional<ColumnDef> column) {
    /** The same, as other declarations have it. */
    Missing in(SchemaState state) {
      TableDef same = state.table(table.id());
      return new Missing(same, column.flatMap(c -> same.find(c.id())));
    }

    @Override
    public String toString() {
      return column.map(c -> table.name() + "." + c.name()).orElse("the rows of " + table.name());
    }
  }

  /** Statements, which are of use only if nothing is missing, and the run of them. */
  record Guess(List<String> statements, List<Missing> missing, Execution run) {}

  private UndoPlanner(Trace trace, Samples samples) {
    this.trace = trace;
    this.samples = samples;
    this.old = trace.old().state();
    this.run = trace.end().copy();
    this.state = run.state();
    this.script = new UndoScript(run);
    List<Integer> order = run.written().stream().map(TableDef::id).toList();
    old.tables().stream()
        .filter(
            table ->
                order.contains(table.id()) || !state.find(table.id()).equals(Optional.of(table)))
        .sorted(Comparator.comparingInt(table -> -order.indexOf(table.id())))
        .forEach(touched::add);
  }

  static Guess guess(Trace trace, Samples samples) {
    UndoPlanner planner = new UndoPlanner(trace, samples);
    planner.plan();
    return new Guess(planner.script.statements(), planner.missing, planner.run);
  }

  private void plan() {
    List<TableDef> kept = touched.stream().filter(t -> state.find(t.id()).isPresent()).toList();
    List<TableDef> lost = touched.stream().filter(table -> !kept.contains(table)).toList();
    List<Integer> doomed =
        state.tables().stream().map(TableDef::id).filter(id -> old.find(id).isEmpty()).toList();
    ObjectRecovery objects = new ObjectRecovery(old, state, script);
    objects.before();
    renameTables();
    kept.forEach(this::renameColumns);
    kept.forEach(table -> dropColumns(table, column -> !column.isStored()));
    lost.forEach(this::create);
    lost.forEach(this::insert);
    kept.forEach(this::addColumns);
    List<Integer> vanishing = new ArrayList<>();
    kept.forEach(table -> extra(table).forEach(column -> vanishing.add(column.id())));
    Map<TableDef, List<Runnable>> changes = new LinkedHashMap<>();
    kept.forEach(table -> changes.put(table, changes(table)));
    script.release(
        (table, c) ->
            !doomed.contains(table.id()) && !c.mentions(vanishing) && !isWanted(table, c));
    changes.values().forEach(steps -> steps.forEach(Runnable::run));
    kept.forEach(table -> dropColumns(table, column -> true));
    kept.stream().filter(this::lacksRows).forEach(this::insert);
    if (!doomed.isEmpty()) {
      List<String> names =
          new ArrayList<>(doomed.stream().map(id -> state.table(id).name()).toList());
      Collections.reverse(names);
      script.add("drop table " + String.join(", ", names));
    }
    if (missing.isEmpty()) {
      new DeclarationRecovery(old, state, script).restore(touched, refilled);
      objects.after();
    }
  }

  private TableDef now(TableDef table) {
    return state.find(table.name()).orElseThrow();
  }

  /** Whether a constraint is an old one, or one of a table that has been made again. */
  private boolean isWanted(TableDef table, ConstraintDef constraint) {
    return old.find(table.id())
        .map(was -> was.constraints().stream().anyMatch(constraint::says))
        .orElse(true);
  }

  private void renameTables() {
    Map<String, String> names = new LinkedHashMap<>();
    for (TableDef table : state.tables()) {
      String free = old.find(table.name()).isPresent() ? "" : table.name();
      names.put(table.name(), old.find(table.id()).map(TableDef::name).orElse(free));
    }
    UndoScript.rename(
        names,
        name -> state.isTaken(name, PgNames.bare(name)) || old.find(name).isPresent(),
        (from, to) -> {
          String moved = PgNames.beside(to, PgNames.bare(from));
          if (!moved.equals(from)) {
            List<Identifier> path = PgNames.path(to);
            script.alter(
                from, "set schema " + (path.size() > 1 ? PgNames.of(path.get(0)) : "public"));
          }
          if (!moved.equals(to)) {
            script.alter(moved, "rename to " + PgNames.bare(to));
          }
        });
  }

  private void renameColumns(TableDef table) {
    Map<String, String> names = new LinkedHashMap<>();
    for (ColumnDef column : now(table).columns()) {
      String free = table.find(column.name()).isPresent() ? "" : column.name();
      names.put(column.name(), table.find(column.id()).map(ColumnDef::name).orElse(free));
    }
    UndoScript.rename(
        names,
        name -> now(table).find(name).isPresent() || table.find(name).isPresent(),
        (from, to) -> script.alter(table.name(), "rename column " + from + " to " + to));
  }

  /** The columns that the migration added. */
  private List<ColumnDef> extra(TableDef table) {
    return now(table).columns().stream().filter(c -> table.find(c.name()).isEmpty()).toList();
  }

  private void create(TableDef table) {
    old.known(table.name());
    List<String> parts = new ArrayList<>();
    table.columns().forEach(column -> parts.add(column.sql(table)));
    for (ConstraintDef c : table.constraints()) {
      if (!c.isIndex() && !c.isForeign() && c.valid() && !state.isTaken(table.name(), c.name())) {
        parts.add("constraint " + c.name() + " " + old.body(table, c));
      }
    }
    script.add("create table " + table.name() + " (\n  " + String.join(",\n  ", parts) + "\n)");
  }

  private RowRecovery recovery(TableDef table) {
    return new RowRecovery(run, trace, samples, table);
  }

  private List<Recovered> recovered(RowRecovery recovery, TableDef table, List<ColumnDef> columns) {
    List<Recovered> found = new ArrayList<>();
    for (ColumnDef column : columns) {
      recovery
          .column(column)
          .ifPresentOrElse(found::add, () -> missing.add(new Missing(table, Optional.of(column))));
    }
    return found;
  }

  private void write(TableDef table, List<String> statements) {
    for (String statement : statements) {
      // A constraint that is NOT VALID refuses the rows that are written, even old ones.
      script.release((owner, c) -> owner.name().equals(table.name()) && !c.valid());
      script.add(statement);
      refilled.add(table.name());
    }
  }

  private void addColumns(TableDef table) {
    List<ColumnDef> gone =
        table.stored().stream().filter(column -> now(table).find(column.name()).isEmpty()).toList();
    gone.forEach(
        c -> script.alter(table.name(), "add column " + c.name() + " " + c.declaredType()));
    if (!gone.isEmpty() && hasOwnRows(table)) {
      RowRecovery recovery = recovery(table);
      write(table, recovery.updates(recovered(recovery, table, gone)));
    }
  }

  private boolean hasOwnRows(TableDef table) {
    return run.contents(now(table)).branches().stream().anyMatch(Contents.Branch::own);
  }

  private boolean lacksRows(TableDef table) {
    return trace.end().contents(trace.end().state().table(table.id())).branches().stream()
        .noneMatch(branch -> branch.own() && Plans.isScan(branch.from()));
  }

  /** The steps that delete a table's added rows and restore the values in the others. */
  private List<Runnable> changes(TableDef table) {
    TableDef now = now(table);
    if (!run.written().contains(now)) {
      return List.of();
    }
    Contents contents = run.contents(now);
    Relation relation = run.old().relation(table.id());
    List<ColumnDef> changed =
        table.stored().stream()
            .filter(c -> now.find(c.id()).isPresent())
            .filter(
                c ->
                    !now.find(c.id()).orElseThrow().hasTypeOf(c)
                        || !contents.keeps(c.id(), relation, table.columns().indexOf(c)))
            .toList();
    RowRecovery recovery = recovery(table);
    List<Runnable> steps = new ArrayList<>();
    if (contents.branches().stream().anyMatch(branch -> !branch.own())) {
      recovery
          .deletion()
          .ifPresentOrElse(
              sql -> steps.add(() -> delete(table, sql)),
              () -> missing.add(new Missing(table, Optional.empty())));
    }
    Map<Boolean, List<Recovered>> byType =
        recovered(recovery, table, changed).stream()
            .collect(
                Collectors.partitioningBy(
                    r -> now.find(r.column().id()).orElseThrow().hasTypeOf(r.column())));
    List<Recovered> updated = byType.getOrDefault(true, List.of());
    List<String> updates = recovery.updates(updated);
    List<Recovered> retyped = byType.getOrDefault(false, List.of());
    List<String> usings =
        retyped.stream()
            .map(
                r ->
                    r.value().equals(r.present())
                        ? ""
                        : " using " + r.scope().sql(r.value(), state))
            .toList();
    steps.add(
        () -> {
          updated.stream()
              .filter(found -> !found.value().equals(found.present()))
              .forEach(
                  found ->
                      unbind(
                          table, found.column(), true, updates.size() > 1 || !retyped.isEmpty()));
          write(table, updates);
          for (int i = 0; i < retyped.size(); i++) {
            retype(table, retyped.get(i).column(), usings.get(i));
          }
        });
    return steps;
  }

  private void delete(TableDef table, String sql) {
    script.release(
        (child, key) ->
            key.parent() == table.id()
                && (key.acts("delete") || run.written().contains(child) || !isWanted(child, key)));
    script.add(sql);
  }

  /**
   * Drops what could refuse a column's old values.
   *
   * @param moves whether the values change, and not only their type
   * @param checks whether rows are seen that are not yet as they were, or with other types
   */
  private void unbind(TableDef table, ColumnDef column, boolean moves, boolean checks) {
    script.release(
        (owner, c) ->
            c.mentions(List.of(column.id()))
                && switch (c.kind()) {
                  case CHECK -> checks || !isWanted(owner, c);
                  case INDEX ->
                      checks
                          && (!c.condition().isEmpty()
                              || !c.keys().stream().allMatch(Template::isColumn));
                  case PRIMARY, UNIQUE, FOREIGN -> moves;
                  case UNIQUE_INDEX, EXCLUDE -> moves || !c.condition().isEmpty();
                });
    ColumnDef now = now(table).find(column.name()).orElseThrow();
    if (!now.identity().isEmpty() && (moves || column.identity().isEmpty())) {
      script.alter(table, column, "drop identity");
    }
    if (moves && !column.notNull() && now.notNull()) {
      script.alter(table, column, "drop not null");
    }
  }

  private void retype(TableDef table, ColumnDef column, String using) {
    ColumnDef now = now(table).find(column.id()).orElseThrow();
    unbind(table, column, !using.isEmpty(), true);
    if (!now.fallback().isEmpty() && !Vocabulary.isAlike(now.type(), column.type())) {
      script.alter(table, column, "drop default");
    }
    script.alter(table, column, "type " + column.typeSql() + using);
  }

  private void dropColumns(TableDef table, Predicate<ColumnDef> wanted) {
    List<ColumnDef> extra = new ArrayList<>(extra(table).stream().filter(wanted).toList());
    Collections.reverse(extra);
    for (ColumnDef column : extra) {
      script.release((child, key) -> key.referenced().contains(column.id()));
      script.alter(table.name(), "drop column " + column.name());
    }
  }

  private void insert(TableDef table) {
    for (ColumnDef column : table.stored()) {
      ColumnDef now = now(table).find(column.name()).orElseThrow();
      if (!column.notNull() && now.notNull()) {
        unbind(table, column, true, false);
      }
    }
    Optional<List<String>> statements = recovery(table).insertions();
    if (statements.isEmpty()) {
      missing.add(new Missing(table, Optional.empty()));
      return;
    }
    script.release(
        (owner, key) ->
            owner.id() == table.id()
                && touched.stream()
                    .anyMatch(parent -> parent.id() == key.parent() && lacksRows(parent)));
    write(table, statements.get());
  }
}
