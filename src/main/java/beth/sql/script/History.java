package beth.sql.script;

import beth.sql.Identifier;
import beth.sql.SqlDialect;
import beth.sql.read.Fragment;
import beth.sql.read.SqlNames;
import beth.sql.script.Declaration.Space;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** All that a script declares, at every moment. Time counts statements. */
final class History {
  /** Where names are looked for. New ones go into the first schema. */
  record Namespace(String database, List<Identifier> searchPath) {}

  private final SqlDialect dialect;
  private final Timeline<String, List<Integer>> names;
  private final Timeline<Integer, Declaration> declarations;
  private final Timeline<String, Namespace> sessions;
  private final Settings settings;
  private Fragment statement = Fragment.of("", "");
  private int now;
  private int changed;
  private int dropped;
  private int numbers;
  private int strictFrom = Integer.MAX_VALUE;

  History(SqlDialect dialect) {
    this.dialect = dialect;
    names = new Timeline<>(null);
    declarations = new Timeline<>(null);
    sessions = new Timeline<>(null);
    settings = new Settings();
  }

  /** Continues a history that is complete. */
  History(History earlier) {
    dialect = earlier.dialect;
    names = new Timeline<>(earlier.names);
    declarations = new Timeline<>(earlier.declarations);
    sessions = new Timeline<>(earlier.sessions);
    settings = earlier.settings.copy();
    now = earlier.now;
    changed = earlier.changed;
    dropped = earlier.dropped;
    numbers = earlier.numbers;
  }

  SqlDialect dialect() {
    return dialect;
  }

  /** As they are now. */
  Settings settings() {
    return settings;
  }

  int now() {
    return now;
  }

  /** Moves on to a statement. */
  void tick(Fragment next) {
    statement = next;
    now++;
  }

  /** When anything last changed. */
  int changed() {
    return changed;
  }

  /** When a relation or a column was last dropped. */
  int dropped() {
    return dropped;
  }

  void noteDrop() {
    dropped = now;
  }

  int newNumber() {
    return ++numbers;
  }

  /** From here on the SQL is the user's own, in which a mistake is an error and not a warning. */
  void beStrict() {
    strictFrom = now;
  }

  boolean strict(int time) {
    return time > strictFrom;
  }

  Identifier defaultSchema() {
    return Identifier.of(dialect.meansPostgres() ? "public" : "main");
  }

  Namespace session(int time) {
    return sessions.get("", time).orElseGet(() -> new Namespace("", List.of(defaultSchema())));
  }

  void enter(Namespace session) {
    if (!session.equals(session(now))) {
      sessions.put("", now, Optional.of(session));
      changed = now;
    }
  }

  Optional<Declaration> get(int id, int time) {
    return declarations.get(id, time);
  }

  /** Those of the current database, oldest first. */
  List<Declaration> all(Space space, int time) {
    return inDatabase(session(time).database(), time).filter(one -> one.space() == space).toList();
  }

  List<Declaration> inDatabase(String database) {
    return inDatabase(database, now).toList();
  }

  private Stream<Declaration> inDatabase(String database, int time) {
    return declarations.keys().stream()
        .flatMap(id -> get(id, time).stream())
        .filter(found -> found.database().equals(database));
  }

  Optional<Declaration> find(Space space, List<Identifier> path) {
    return find(space, path, now, now);
  }

  /** What a path stands for at one time, when it was written at another. */
  Optional<Declaration> find(Space space, List<Identifier> path, int written, int time) {
    return findAll(space, path, written, time).stream().findFirst();
  }

  /** The same in every schema of the search path. */
  List<Declaration> findAll(Space space, List<Identifier> path, int written, int time) {
    Namespace session = session(written);
    List<Declaration> found = new ArrayList<>();
    for (List<Identifier> full : completions(path, session)) {
      List<Declaration> alike =
          names.get(key(space, session.database(), full), time).orElse(List.of()).stream()
              .flatMap(id -> get(id, time).stream())
              .toList();
      // Spellings that differ in case alone share a key, and the last name tells them apart best.
      for (int i = full.size() - 1; i >= 0; i--) {
        int part = i;
        alike = SqlNames.find(dialect, full.get(part), alike, one -> one.path().get(part));
      }
      found.addAll(alike);
    }
    return found;
  }

  private static List<List<Identifier>> completions(List<Identifier> path, Namespace session) {
    if (path.size() == 1) {
      return session.searchPath().stream().map(schema -> List.of(schema, path.get(0))).toList();
    }
    boolean own = path.size() == 3 && path.get(0).text().equals(session.database());
    return List.of(own ? path.subList(1, 3) : path);
  }

  /** A declaration that is not yet {@linkplain #put put}. */
  Declaration create(Space space, List<Identifier> path, SchemaObject definition) {
    Namespace session = session(now);
    List<Identifier> full = completions(path, session).get(0);
    int id = newNumber();
    Excerpt origin = new Excerpt(statement, now, id);
    return new Declaration(id, space, session.database(), full, origin, definition, List.of());
  }

  /** Adds a declaration, or replaces the one with its number. */
  void put(Declaration declaration) {
    Optional<Declaration> before = get(declaration.id(), now);
    if (before.isEmpty() || !before.get().path().equals(declaration.path())) {
      before.ifPresent(old -> list(old, false));
      list(declaration, true);
    }
    declarations.put(declaration.id(), now, Optional.of(declaration));
    changed = now;
  }

  /** Drops a declaration, and the tables that are its partitions or heirs. */
  void drop(Declaration declaration) {
    children(declaration, now).forEach(this::drop);
    list(declaration, false);
    declarations.put(declaration.id(), now, Optional.empty());
    changed = now;
    noteDrop();
  }

  List<Declaration> children(Declaration parent, int time) {
    return parent.table().stream()
        .flatMap(table -> table.children().stream())
        .flatMap(id -> get(id, time).stream())
        .toList();
  }

  /** Children, their children and so on. */
  Collection<Declaration> descendants(Declaration parent, int time) {
    Map<Integer, Declaration> found = new LinkedHashMap<>();
    Deque<Declaration> pending = new ArrayDeque<>(children(parent, time));
    while (!pending.isEmpty()) {
      Declaration next = pending.remove();
      if (found.putIfAbsent(next.id(), next) == null) {
        pending.addAll(children(next, time));
      }
    }
    return found.values();
  }

  private void list(Declaration declaration, boolean present) {
    String key = key(declaration.space(), declaration.database(), declaration.path());
    List<Integer> ids = new ArrayList<>(names.get(key, now).orElse(List.of()));
    ids.removeIf(id -> id == declaration.id());
    if (present) {
      ids.add(declaration.id());
    }
    names.put(key, now, Optional.of(ids));
  }

  private static String key(Space space, String database, List<Identifier> path) {
    StringBuilder key = new StringBuilder(space.name());
    key.append('\0').append(space == Space.DATABASE ? "" : database);
    path.forEach(name -> key.append('\0').append(name.folded()));
    return key.toString();
  }
}
