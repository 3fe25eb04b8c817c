package beth.undo;

import beth.sql.UnsupportedSql;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Brings back views, triggers, types, functions and the like, around the work on the tables. */
final class ObjectRecovery {
  /** The body of a function may name tables that are not back yet. */
  private static final String UNCHECKED = "set local check_function_bodies = off";

  private final SchemaState old;
  private final SchemaState state;
  private final UndoScript script;

  ObjectRecovery(SchemaState old, SchemaState state, UndoScript script) {
    this.old = old;
    this.state = state;
    this.script = script;
  }

  private List<ObjectDef> added() {
    List<ObjectDef> added = new ArrayList<>(state.objects());
    added.removeIf(object -> old.objects().stream().anyMatch(other -> isAsGood(object, other)));
    Collections.reverse(added);
    return added;
  }

  private List<ObjectDef> missing() {
    return old.objects().stream()
        .filter(object -> state.objects().stream().noneMatch(other -> isAsGood(other, object)))
        .toList();
  }

  /** What rests on tables may have been dropped to let them change, so it is made again. */
  private static boolean isAsGood(ObjectDef now, ObjectDef before) {
    return now.equals(before) || (!now.isDependent() && now.sql().equals(before.sql()));
  }

  /** Drops what rests on the new tables, and makes what the old tables rest on. */
  void before() {
    for (ObjectDef object : missing()) {
      if (object.is(ObjectDef.SETTING, "sequence", "materialized view")) {
        throw new UnsupportedSql(
            "the " + object.kind() + " " + object.name() + " cannot be restored");
      }
    }
    added().stream().filter(ObjectDef::isDependent).forEach(this::drop);
    for (ObjectDef object : missing()) {
      Optional<ObjectDef> namesake = state.object(object.name(), object.kind());
      if (object.is("function", "procedure") && !script.statements().contains(UNCHECKED)) {
        script.add(UNCHECKED);
      } else if (namesake.isPresent() && object.is("type")) {
        requireUnused(namesake.get());
        String aside =
            UndoScript.aside(object.name(), name -> state.object(name, "type").isPresent());
        script.add("alter type " + object.name() + " rename to " + PgNames.bare(aside));
      }
      if (!object.isDependent()) {
        boolean replaces = namesake.isPresent() && !object.is("type");
        script.add(object.sql().replaceFirst("(?i)^create", replaces ? "create or replace" : "$0"));
      }
    }
  }

  /** Only columns can be moved from one type to another. */
  private void requireUnused(ObjectDef type) {
    Set<String> names = new HashSet<>(Set.of(PgNames.last(type.name()).text()));
    for (TableDef table : state.tables()) {
      if (table.columns().stream().anyMatch(column -> column.type().name().equals(type.name()))) {
        names.add(PgNames.last(table.name()).text());
        old.find(table.id()).ifPresent(was -> names.add(PgNames.last(was.name()).text()));
      }
    }
    for (ObjectDef object : state.objects()) {
      String sql = object.sql().toLowerCase(Locale.ROOT);
      if (!object.is("type", "sequence", "trigger")
          && names.stream().anyMatch(name -> sql.contains(name.toLowerCase(Locale.ROOT)))) {
        throw new UnsupportedSql(
            "restoring the type %s, which the %s %s may use, is not supported"
                .formatted(type.name(), object.kind(), object.name()));
      }
    }
  }

  void after() {
    added().forEach(this::drop);
    missing().forEach(object -> script.add(object.sql()));
  }

  private void drop(ObjectDef object) {
    if (object.is(ObjectDef.SETTING)) {
      if (old.find(object.table()).isPresent()) {
        throw new UnsupportedSql("undoing '" + object.name() + "' on a table is not supported");
      }
      return;
    }
    for (ObjectDef view : List.copyOf(state.objects())) {
      if (object.is("view")
          && view.is("view", "materialized view")
          && !view.equals(object)
          && PgNames.in(view.sql()).contains(PgNames.bare(object.name()))) {
        throw new UnsupportedSql(
            "restoring the view "
                + object.name()
                + ", which "
                + view.name()
                + " reads, is not supported");
      }
    }
    String table = state.find(object.table()).map(on -> " on " + on.name()).orElse("");
    script.add("drop " + object.kind() + " " + object.name() + table);
  }
}
