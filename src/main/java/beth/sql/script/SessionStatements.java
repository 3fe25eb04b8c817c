package beth.sql.script;

import beth.sql.Identifier;
import beth.sql.read.Fragment;
import beth.sql.read.SqlTokens;
import beth.sql.script.Declaration.Space;
import beth.syntax.Diagnostic;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Follows the settings, client commands and transactions that change what later statements mean.
 */
final class SessionStatements {
  private static final Pattern CONNECT =
      Pattern.compile(
          "\\\\c(?:onnect)?\\s+(?:-reuse-previous=\\w+\\s+)?"
              + "(?:\"dbname='([^']*)'\"|\"([^\"]*)\"|([^\\s;]+)).*");
  private static final Pattern INCLUDE =
      Pattern.compile("(?is)(\\\\(ir?|include\\w*|\\.)|\\.read|source)\\s.*|[^\\\\.].*");
  private static final Pattern STANDING_PATH =
      Pattern.compile("(?is)alter\\s+(database|role|user)\\s.*\\bset\\s+search_path\\b.*");

  private final History history;

  /** When the open transaction and its savepoints began, by name. The transaction has none. */
  private final Map<String, Integer> savepoints = new HashMap<>();

  /** What the end of the transaction brings back, after SET LOCAL. */
  private Optional<History.Namespace> outside = Optional.empty();

  /** The search path that a new connection has. */
  private List<Identifier> standing;

  SessionStatements(History history) {
    this.history = history;
    this.standing = List.of(history.defaultSchema());
  }

  /** Ends the session in which a dump is restored. The database that it filled stays chosen. */
  void disconnect() {
    history.settings().forgetModes();
    if (history.dialect().meansPostgres()) {
      searchPath(standing);
    }
  }

  /** Reads a line for the client, and says whether it matters. */
  boolean command(Fragment line) {
    Matcher connect = CONNECT.matcher(line.text());
    if (connect.matches()) {
      String name =
          Stream.of(connect.group(1), connect.group(2), connect.group(3))
              .filter(Objects::nonNull)
              .collect(Collectors.joining());
      connect(name);
      return true;
    } else if (line.text().matches("\\\\if\\b.*")) {
      throw Diagnostics.error(line, "a script that runs only in part cannot be read");
    } else if (INCLUDE.matcher(line.text()).matches()
        && !line.text().matches("(?is).*create (database|role|user).*")) {
      String reason = "the SQL that this runs is not read; give it with --schema";
      procedural(Diagnostics.at(line, reason), Optional.empty());
      return true;
    }
    return false;
  }

  private void procedural(Diagnostic reason, Optional<Excerpt> code) {
    List<Identifier> path = List.of(Identifier.of("at " + history.now()));
    history.put(history.create(Space.PROCEDURAL, path, new SchemaObject.Procedural(reason, code)));
  }

  /** A database that the script did not create is taken for the one that it started in. */
  private void connect(String name) {
    String current = history.session(history.now()).database();
    boolean same = name.equals("-") || (current.isEmpty() && !created(new Identifier(name, true)));
    history.enter(new History.Namespace(same ? current : name, standing));
  }

  private boolean created(Identifier database) {
    return history.find(Space.DATABASE, List.of(database, database)).isPresent();
  }

  void createDatabase(ScriptStatement statement) {
    statement.accept("if not exists");
    Identifier name = statement.name();
    history.put(
        history.create(Space.DATABASE, List.of(name, name), new SchemaObject.UserDatabase()));
  }

  /** MySQL's databases are schemas, since a query may name the tables of another. */
  void use(Identifier database) {
    searchPath(created(database) ? List.of(database) : List.of(database, history.defaultSchema()));
  }

  private static List<Identifier> usable(List<Identifier> schemas) {
    return schemas.stream()
        .filter(s -> !s.folded().matches("|\\$user|pg_catalog|pg_temp"))
        .toList();
  }

  /** pg_dump empties the path for its own session, which the statements after it are not in. */
  private void searchPath(List<Identifier> schemas) {
    List<Identifier> path = usable(schemas);
    String database = history.session(history.now()).database();
    history.enter(new History.Namespace(database, path.isEmpty() ? standing : path));
  }

  /** Reads from after SET or RESET. */
  void set(ScriptStatement statement) {
    history.settings().follow(statement.fragment);
    boolean local = statement.accept("local");
    statement.accept("session");
    if (statement.accept("search_path", "schema", "all")) {
      searchPath(schemas(statement), local);
    }
  }

  private static List<Identifier> schemas(ScriptStatement statement) {
    statement.accept("to", "=");
    boolean none = statement.tokens.atEnd() || statement.accept("default", "from current");
    List<Identifier> schemas = none ? List.of() : statement.tokens.list(statement::name);
    statement.expectEnd();
    return schemas;
  }

  private void searchPath(List<Identifier> schemas, boolean local) {
    if (!local || !savepoints.isEmpty()) {
      outside =
          local ? outside.or(() -> Optional.of(history.session(history.now()))) : Optional.empty();
      searchPath(schemas);
    }
  }

  /** Reads from after ALTER, if it gives a database or a role a search path, and says whether. */
  boolean alterSearchPath(ScriptStatement statement) {
    if (!STANDING_PATH.matcher(statement.fragment.text()).matches()) {
      return false;
    } else if (statement.sees("database")) {
      statement.skipItem(Set.of("search_path"));
      statement.accept("search_path");
      List<Identifier> path = usable(schemas(statement));
      standing = path.isEmpty() ? standing : path;
    } else {
      statement.warn(
          "the search path of a role is not followed; say SET search_path above the queries");
    }
    return true;
  }

  /** Reads the arguments of set_config. */
  void setConfig(ScriptStatement statement) {
    SqlTokens tokens = statement.tokens;
    if (tokens.peek(1).text().equals("search_path")) {
      Fragment value = Fragment.of(statement.fragment.file(), tokens.peek(3).text());
      SqlTokens names = SqlTokens.of(value, statement.dialect);
      searchPath(names.atEnd() ? List.of() : names.list(names::name), tokens.peek(5).is("true"));
    }
  }

  /** Reads a statement that begins or ends a transaction, if this is one, and says whether. */
  boolean transaction(ScriptStatement statement) {
    if (statement.accept("begin", "start")) {
      savepoints.putIfAbsent("", history.now());
    } else if (statement.accept("savepoint")) {
      savepoints.put(statement.name().folded(), history.now());
    } else if (statement.accept("rollback", "abort", "commit", "end")) {
      boolean undone = statement.tokens.peek(-1).keyword().matches("rollback|abort");
      statement.accept("work", "transaction");
      String name = statement.accept("to savepoint", "to") ? statement.name().folded() : "";
      if (undone && history.changed() > savepoints.getOrDefault(name, history.now())) {
        history.settings().loseTrack(statement.fragment);
      }
      if (name.isEmpty()) {
        savepoints.clear();
        outside.ifPresent(history::enter);
        outside = Optional.empty();
      }
    } else {
      return false;
    }
    return true;
  }

  /**
   * Reads from after DO, CALL or EXECUTE, and says whether the statement matters. A relation that
   * such code visibly alters is no longer what it was declared to be.
   */
  boolean code(ScriptStatement statement, boolean visible) {
    String text = statement.fragment.text();
    if (visible && !text.matches("(?is).*\\b(create|alter|drop|execute)\\b.*")) {
      return false;
    }
    Diagnostic reason = Diagnostics.at(statement.fragment, "what this code declares is not read");
    boolean dynamic = !visible || text.matches("(?is).*\\bexecute\\s+(?!function|procedure).*");
    procedural(reason, Optional.of(statement.whole(0)).filter(unused -> !dynamic));
    for (String step : text.split(";", -1)) {
      boolean alters =
          step.matches("(?is).*\\balter\\s+table\\b.*\\b(drop|rename|type|inherit|attach)\\b.*")
              || step.matches("(?is).*\\bdrop\\s+(table|view|materialized|index)\\b.*");
      if (alters) {
        for (Declaration named : Mentions.in(history, step, history.now(), history.now())) {
          String construct = "code that alters " + named.name();
          history.put(
              statement.spoiled(named, Diagnostics.unsupported(statement.fragment, construct)));
        }
      }
    }
    return true;
  }
}
