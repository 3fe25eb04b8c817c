package beth.sql.script;

import beth.sql.Identifier;
import beth.sql.SqlDialect;
import beth.sql.UnsupportedSql;
import beth.sql.read.Fragment;
import beth.sql.read.SqlNames;
import beth.sql.read.SqlToken;
import beth.sql.read.SqlTokens;
import beth.sql.script.Declaration.Space;
import beth.syntax.Diagnostic;
import beth.syntax.InputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs through one file: it records declarations, collects queries and counts what it skips. */
final class Interpreter {
  private static final Set<String> QUERIES =
      Set.of("select", "with", "values", "table", "from", "");

  /** The first words of statements that change neither a declaration nor what a name means. */
  private static final Set<String> IDLE =
      words(
          """
          comment grant revoke refresh analyze analyse vacuum reindex cluster truncate copy load
          lock unlock security reassign explain show describe desc checkpoint notify listen
          unlisten discard flush optimize release prepare deallocate install change declare fetch
          move close summarize export detach check checksum repair\
          """);

  /** The same for the things that CREATE, ALTER and DROP may name. */
  private static final Set<String> IDLE_OBJECTS =
      words(
          """
          sequence extension role user group trigger policy procedure event publication
          subscription statistics server tablespace language text default large system foreign
          access conversion transform routine secret schema database function aggregate operator
          collation rule cast macro\
          """);

  private static final Pattern FIRST_WORD = Pattern.compile("[\\\\.]?\\p{L}*");
  private static final Pattern DUMP_CALL =
      Pattern.compile(
          "(?is)select\\s+(pg_catalog\\.)?(set_config|setval|lo_\\w+|pg_restore_\\w+|"
              + "(public\\.)?create_hypertable)\\s*\\(.*");
  private static final int NAMED_IN_SUMMARY = 6;
  private static final int MOST_FAULTS = 10;

  private final History history;
  private final Splitter splitter;
  private final SessionStatements session;
  private final String file;
  private final boolean dump;
  private final List<Diagnostic> warnings;
  private final Map<String, Integer> skipped = new LinkedHashMap<>();

  Interpreter(History history, ScriptInput input, List<Diagnostic> warnings) {
    this.history = history;
    this.splitter = new Splitter(input, history.dialect(), history.settings());
    this.session = new SessionStatements(history);
    this.dump = Origin.of(input).filter(Origin::dump).isPresent();
    this.file = input.name();
    this.warnings = warnings;
    Matcher database =
        Pattern.compile("(?m)^-- Host: .* UserDatabase: (\\S+) *$").matcher(input.ahead());
    if (database.find() && history.changed() == 0) {
      history.tick(Fragment.of(file, ""));
      session.use(Identifier.of(database.group(1)));
    }
  }

  private static Set<String> words(String text) {
    return Set.of(text.split("\\s+"));
  }

  /**
   * Reads the file.
   *
   * @param queries takes each query with any reason not to believe its text, and says whether it
   *     has a use for it
   */
  void run(BiPredicate<Fragment, Optional<RuntimeException>> queries) {
    List<Diagnostic> faults = new ArrayList<>();
    // The splitter cannot go on after a fault of its own.
    try {
      for (Optional<Splitter.Piece> next = splitter.next();
          next.isPresent();
          next = splitter.next()) {
        try {
          take(next.get(), queries);
        } catch (InputException e) {
          faults.addAll(e.diagnostics());
          if (faults.size() >= MOST_FAULTS) {
            break;
          }
        }
      }
    } catch (InputException e) {
      faults.addAll(e.diagnostics());
    }
    if (!faults.isEmpty()) {
      throw new InputException(faults);
    } else if (dump) {
      history.tick(Fragment.of(file, ""));
      session.disconnect();
    }
  }

  private void take(
      Splitter.Piece piece, BiPredicate<Fragment, Optional<RuntimeException>> queries) {
    Fragment text = piece.fragment();
    history.tick(text);
    Matcher first = FIRST_WORD.matcher(text.text());
    String word = first.lookingAt() ? first.group().toLowerCase(Locale.ROOT) : "";
    boolean matters =
        switch (piece.kind()) {
          case DATA -> false;
          case COMMAND -> session.command(text);
          case SQL ->
              isQuery(word, text)
                  ? queries.test(text, history.settings().doubt(text))
                  : other(word, text);
        };
    if (!matters) {
      skipped.merge(
          word.matches("\\p{L}+") ? word.toUpperCase(Locale.ROOT) : word, 1, Integer::sum);
    }
  }

  /** One line on what was skipped, if anything was. */
  Optional<String> summary() {
    int count = skipped.values().stream().mapToInt(Integer::intValue).sum();
    String kinds =
        skipped.entrySet().stream()
            .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
            .limit(NAMED_IN_SUMMARY)
            .map(kind -> kind.getValue() + " " + kind.getKey())
            .collect(
                Collectors.joining(", ", "", skipped.size() > NAMED_IN_SUMMARY ? ", ..." : ""));
    String noun = count == 1 ? "statement" : "statements";
    String line =
        "%s: skipped %d %s that cannot affect the answer (%s)".formatted(file, count, noun, kinds);
    return count == 0 ? Optional.empty() : Optional.of(line);
  }

  private static boolean isQuery(String word, Fragment text) {
    return QUERIES.contains(word)
        && (!word.isEmpty() || text.text().startsWith("("))
        && !DUMP_CALL.matcher(text.text()).matches();
  }

  private boolean other(String word, Fragment text) {
    if (text.text().indexOf(0) >= 0) {
      int zero = text.text().indexOf(0);
      throw text.error(zero, zero, "this is not a text file: it holds a zero byte");
    } else if (IDLE.contains(word)) {
      if (!word.matches("explain|prepare|copy|comment")) {
        RunOns.refuse(text);
      }
      return false;
    }
    try {
      return read(new ScriptStatement(history, text, history.settings().doubt(text), warnings));
    } catch (UnsupportedSql e) {
      throw new InputException(Diagnostics.of(e, text));
    }
  }

  private boolean read(ScriptStatement statement) {
    SqlTokens tokens = statement.tokens;
    if (tokens.accept("create")) {
      return create(statement);
    } else if (tokens.accept("alter")) {
      return alter(statement);
    } else if (tokens.accept("drop")) {
      return drop(statement);
    } else if (statement.accept("do", "call", "execute", "import", "attach")) {
      return session.code(statement, tokens.peek(-1).is("do"));
    } else if (statement.accept("rename table")) {
      do {
        Declaration old = statement.relation();
        tokens.expect("to");
        history.put(
            old.moved(history.create(Space.RELATION, statement.path(), old.definition()).path()));
      } while (tokens.accept(","));
    } else if (statement.accept("set", "reset", "pragma")) {
      session.set(statement);
    } else if (statement.accept("select pg_catalog . set_config", "select set_config")) {
      session.setConfig(statement);
    } else if (tokens.accept("use")) {
      session.use(statement.name());
    } else if (!session.transaction(statement) && !tokens.at("select")) {
      throw tokens.expected("CREATE TABLE, CREATE VIEW or a query");
    }
    RunOns.refuse(statement.fragment);
    return history.changed() == history.now();
  }

  private boolean create(ScriptStatement statement) {
    boolean replace = statement.accept("or replace");
    modifiers(statement);
    if (statement.accept("table", "foreign table", "virtual table")) {
      RunOns.refuse(statement.tokens, history.dialect());
      statement
          .newRelation(replace, SchemaObject.Table.EMPTY)
          .ifPresent(
              table -> statement.change(table, () -> new CreateTable(statement, table).read()));
    } else if (statement.accept("view", "materialized view", "recursive view")) {
      RunOns.refuse(statement.tokens, history.dialect());
      SqlToken kind = statement.tokens.peek(-2);
      ViewStatements.view(statement, replace, kind.is("materialized"), kind.is("recursive"));
    } else if (statement.accept("unique index")) {
      new IndexStatements(statement).create(true);
    } else if (statement.accept("index")) {
      RunOns.refuse(statement.fragment);
      new IndexStatements(statement).create(false);
      return false;
    } else if (statement.accept("type")) {
      new TypeStatements(statement).type();
    } else if (statement.accept("domain")) {
      new TypeStatements(statement).domain();
    } else if (statement.accept("collation")) {
      new TypeStatements(statement).collation();
    } else if (statement.accept("function", "macro")) {
      new FunctionStatements(statement).function();
    } else if (statement.accept("aggregate function", "aggregate")) {
      new FunctionStatements(statement).aggregate();
    } else if (!statement.sees("operator class", "operator family")
        && statement.accept("operator")) {
      new FunctionStatements(statement).operator();
    } else if (statement.accept("rule")) {
      return ViewStatements.rule(statement);
    } else if (statement.accept("database") || (isMysql() && statement.accept("schema"))) {
      session.createDatabase(statement);
    } else if (statement.sees("cast")) {
      statement.warn("casts are read as the built-in ones");
    } else {
      return idle(statement, "TABLE, VIEW or MATERIALIZED VIEW");
    }
    return true;
  }

  private boolean isMysql() {
    return history.dialect() == SqlDialect.MYSQL;
  }

  /** Passes the words between CREATE and the kind of thing. */
  private static void modifiers(ScriptStatement statement) {
    SqlTokens tokens = statement.tokens;
    int mark;
    do {
      mark = tokens.mark();
      statement.accept(
          "temporary",
          "temp",
          "unlogged",
          "global",
          "local",
          "constraint",
          "fulltext",
          "spatial",
          "trusted",
          "procedural");
      if (statement.accept("algorithm =", "sql security")) {
        tokens.next();
      } else if (statement.accept("definer =")) {
        statement.skipItem(Set.of("sql", "view", "trigger", "function", "procedure", "event"));
      }
    } while (tokens.mark() > mark);
  }

  private static boolean idle(ScriptStatement statement, String expected) {
    if (!IDLE_OBJECTS.contains(statement.tokens.peek().keyword())) {
      throw statement.tokens.expected(expected);
    } else if (statement.sees("schema")
        && statement.fragment.text().matches("(?is).+\\screate\\s.*")) {
      throw Diagnostics.unsupported(statement.fragment, "CREATE inside CREATE SCHEMA");
    } else if (!statement.sees("trigger", "procedure", "event", "policy")) {
      RunOns.refuse(statement.fragment);
    }
    return false;
  }

  private boolean alter(ScriptStatement statement) {
    modifiers(statement);
    if (isMysql() && statement.accept("view")) {
      ViewStatements.view(statement, true, false, false);
      return true;
    } else if (statement.accept("table", "foreign table", "view", "materialized view")) {
      RunOns.refuse(statement.fragment);
      return AlterTable.read(statement);
    } else if (statement.accept("index")) {
      return new IndexStatements(statement).change(false);
    } else if (statement.accept("type", "domain")) {
      return new TypeStatements(statement).alter();
    } else if (statement.accept("function", "aggregate", "routine")) {
      return new FunctionStatements(statement).alter();
    } else if (statement.sees("schema") && statement.tokens.peek(2).is("rename")) {
      Identifier from = statement.tokens.peek(1).name();
      Identifier to = statement.tokens.peek(4).name();
      inSchema(from).forEach(old -> history.put(old.moved(List.of(to, old.name()))));
      return true;
    }
    return session.alterSearchPath(statement) || idle(statement, "TABLE");
  }

  private List<Declaration> inSchema(Identifier schema) {
    return Stream.of(Space.RELATION, Space.TYPE, Space.COLLATION, Space.FUNCTION)
        .flatMap(space -> history.all(space, history.now()).stream())
        .filter(found -> SqlNames.matches(history.dialect(), found.path().get(0), schema))
        .toList();
  }

  /** To drop what does not exist is no mistake: a script often starts that way. */
  private boolean drop(ScriptStatement statement) {
    RunOns.refuse(statement.fragment);
    statement.accept("temporary");
    boolean cascade = statement.fragment.text().matches("(?is).*\\bcascade");
    Function<List<Identifier>, List<Declaration>> named;
    if (statement.accept("index")) {
      return new IndexStatements(statement).change(true);
    } else if (statement.accept("table", "foreign table", "view", "materialized view")) {
      boolean table = statement.tokens.peek(-1).is("table");
      // A dump of MySQL drops a name both ways, of which one does nothing.
      named =
          path ->
              statement.existing(path).stream()
                  .filter(
                      found ->
                          found.definition() instanceof SchemaObject.Unreadable
                              || found.table().isPresent() == table)
                  .toList();
    } else if (statement.accept("type", "domain")) {
      named = path -> history.find(Space.TYPE, path).stream().toList();
    } else if (statement.accept("schema") || (isMysql() && statement.accept("database"))) {
      named = path -> inSchema(path.get(0));
    } else if (statement.accept("database")) {
      named = path -> history.inDatabase(SqlNames.key(history.dialect(), path.get(0)));
    } else if (cascade && statement.accept("function", "aggregate", "routine")) {
      return new FunctionStatements(statement).drop();
    } else if (statement.sees("owned")
        || (cascade && statement.sees("extension", "collation", "operator", "cast"))) {
      if (history.all(Space.RELATION, history.now()).isEmpty()) {
        return false;
      }
      history.settings().loseTrack(statement.fragment);
      return true;
    } else {
      return idle(statement, "TABLE or VIEW");
    }
    statement.accept("if exists");
    for (List<Identifier> path : statement.tokens.list(statement::path)) {
      named.apply(path).forEach(history::drop);
    }
    return history.changed() == history.now();
  }
}
