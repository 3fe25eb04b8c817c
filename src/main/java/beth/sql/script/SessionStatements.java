package beth.sql.script;

import beth.sql.Identifier;
import beth.sql.SqlDialect;
import beth.sql.read.Fragment;
import beth.sql.read.Tokens;
import beth.sql.script.Declaration.Space;
import beth.syntax.Diagnostic;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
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
  private static final Pattern FOREIGN_MODES =
      Pattern.compile("(?i)ansi|no_backslash_escapes|pipes_as_concat|oracle|high_not_precedence");

  private final History history;
  private final Splitter splitter;
  private int transaction = -1;

  /** A setting under which the text of a statement is not read as it would be. */
  private Optional<Fragment> foreignMode = Optional.empty();

  SessionStatements(History history, Splitter splitter) {
    this.history = history;
    this.splitter = splitter;
  }

  /** Why a statement cannot be believed under the settings so far, if it cannot. */
  Optional<RuntimeException> doubt(Fragment statement) {
    String text = statement.text();
    int undecoded = text.indexOf(ScriptInput.UNDECODED);
    if (undecoded >= 0) {
      String cause = "a byte here is not valid in the file's encoding; save the file as UTF-8";
      return Optional.of(statement.error(undecoded, undecoded + 1, cause));
    }
    boolean affected = history.dialect() == SqlDialect.MYSQL || text.contains("\\");
    return foreignMode
        .filter(unused -> affected && !text.regionMatches(true, 0, "set", 0, 3))
        .map(setting -> Diagnostics.unsupported(setting, "SQL under this setting"));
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
    } else if (line.text().matches("\\\\(if|q|quit)\\b.*")) {
      throw Diagnostics.error(line, "a script that runs only in part cannot be read");
    } else if (INCLUDE.matcher(line.text()).matches()
        && !line.text().matches("(?is).*create (database|role|user).*")) {
      String reason = "the SQL that this runs is not read; give it with --schema";
      procedural(Diagnostics.at(line, reason), Optional.empty());
      return true;
    }
    return false;
  }

  private void procedural(Diagnostic reason, Optional<Phrase> code) {
    List<Identifier> path = List.of(Identifier.of("at " + history.now()));
    history.put(history.create(Space.PROCEDURAL, path, new SchemaObject.Procedural(reason, code)));
  }

  /** A database that the script did not create is taken for the one that it started in. */
  private void connect(String name) {
    String current = history.session(history.now()).database();
    boolean same = name.equals("-") || (current.isEmpty() && !created(new Identifier(name, true)));
    history.enter(new History.Namespace(same ? current : name, List.of(history.defaultSchema())));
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

  /** pg_dump empties the path for its own session, which the statements after it are not in. */
  private void searchPath(List<Identifier> schemas) {
    List<Identifier> path =
        schemas.stream().filter(s -> !s.folded().matches("|\\$user|pg_catalog|pg_temp")).toList();
    String database = history.session(history.now()).database();
    history.enter(
        new History.Namespace(database, path.isEmpty() ? List.of(history.defaultSchema()) : path));
  }

  /** Reads from after SET or RESET. */
  void set(ScriptStatement statement) {
    Tokens tokens = statement.tokens;
    statement.accept("session", "local");
    if (statement.accept("search_path", "schema", "all")) {
      statement.accept("to", "=");
      boolean none = tokens.atEnd() || tokens.accept("default");
      searchPath(none ? List.of() : tokens.list(statement::name));
      statement.expectEnd();
    } else if (statement.accept("standard_conforming_strings")) {
      boolean off = statement.fragment.text().matches("(?is).*\\b(off|false)\\b.*");
      splitter.backslashes(off);
      foreignMode = Optional.of(statement.fragment).filter(unused -> off);
    } else if (statement.fragment.text().matches("(?is).*\\bsql_mode\\s*=.*")) {
      String text = statement.fragment.text();
      foreignMode =
          Optional.of(statement.fragment).filter(unused -> FOREIGN_MODES.matcher(text).find());
    }
  }

  /** Reads the arguments of set_config. */
  void setConfig(ScriptStatement statement) {
    Tokens tokens = statement.tokens;
    if (tokens.peek(1).text().equals("search_path")) {
      Fragment value = Fragment.of(statement.fragment.file(), tokens.peek(3).text());
      Tokens names = Tokens.of(value, statement.dialect);
      searchPath(names.atEnd() ? List.of() : names.list(names::name));
    }
  }

  void begin() {
    transaction = transaction < 0 ? history.now() : transaction;
  }

  void commit() {
    transaction = -1;
  }

  void rollBack(ScriptStatement statement) {
    if (transaction >= 0 && history.changed() > transaction) {
      throw Diagnostics.error(
          statement.fragment, "declarations that are rolled back cannot be read");
    }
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
