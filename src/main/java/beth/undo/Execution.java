package beth.undo;

import beth.sql.Constraint;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import beth.sql.read.Fragment;
import beth.sql.read.QueryReader;
import beth.sql.read.SqlToken;
import beth.sql.read.SqlTokens;
import beth.syntax.Diagnostic;
import beth.syntax.InputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Runs statements on a database of which only the schema is known. Each table's rows are then a
 * plan over the tables at the start. It assumes that no statement fails.
 */
final class Execution {
  static final String UNRESTORED =
      "comments, owners, privileges and the positions of sequences are not restored";

  private static final Pattern HARMLESS_SETTING =
      Pattern.compile(
          "(?is)(re)?set\\s+(local\\s+|session\\s+)?(constraints|transaction|\\w*_timeout|\\w*_mem"
              + "|client_\\w+|check_function_bodies|xmloption|row_security|default_tab\\w+"
              + "|default_with_oids|synchronous_commit|standard_conforming_strings"
              + "|search_path\\s*(=|to)\\s*['\"]?public['\"]?(\\s*,\\s*pg_catalog)?$)(?!\\w).*");

  /** Why a value was not read, where that is a call which may do more than make one up. */
  private static final Pattern ACTING_CALL =
      Pattern.compile("unknown function|volatile function (?!nextval|gen_|uuid|random|clock_)");

  private static final String[] ROWS = {"insert", "update", "delete", "truncate", "with"};

  private final SchemaState state;
  private final OldTables old;
  private final Generators generators;
  private final Map<Integer, Contents> contents = new LinkedHashMap<>();
  private final List<Integer> temporary = new ArrayList<>();
  private final List<Requirement> requirements = new ArrayList<>();
  private final Set<String> caveats = new LinkedHashSet<>();
  private final Mode mode;
  private final List<Requirement> uncut = new ArrayList<>();

  /**
   * On the way back a string has to fit as it is: an old one does, and a new one must not be cut.
   */
  private final boolean cuts;

  private boolean timeless;
  private boolean understoodConstraints = true;

  /** What is made of rows. */
  enum Mode {
    /** Nothing: only declarations count. */
    SCHEMA,
    /** A generated key is any value. */
    PROOF,
    /** The same, but every look-up first asks whether it finds a row, which some proofs need. */
    PROOF_BY_CASES,
    /** A generated key is a number, so that plans can be evaluated. */
    SAMPLE
  }

  /** A condition that is not false of any row of a plan, or else a statement would have failed. */
  record Requirement(Plan rows, Scalar condition, String column) {}

  Execution(OldTables old, Mode mode) {
    this.state = old.state().copy();
    this.old = old;
    this.mode = mode;
    this.generators = new Generators(mode == Mode.SAMPLE);
    this.cuts = true;
  }

  private Execution(Execution original) {
    this.state = original.state.copy();
    this.old = original.old;
    this.mode = original.mode;
    this.generators = original.generators;
    this.cuts = false;
    contents.putAll(original.contents);
  }

  /** The same so far, for the way back. */
  Execution copy() {
    return new Execution(this);
  }

  /** From now on, a statement may not read the clock: a proof knows of only one moment. */
  Execution timeless() {
    timeless = true;
    return this;
  }

  SchemaState state() {
    return state;
  }

  Mode mode() {
    return mode;
  }

  OldTables old() {
    return old;
  }

  Generators generators() {
    return generators;
  }

  List<Requirement> requirements() {
    return requirements;
  }

  Set<String> caveats() {
    return caveats;
  }

  void caveat(String text) {
    caveats.add(text);
  }

  Contents contents(TableDef table) {
    Contents changed = contents.get(table.id());
    return changed == null ? old.contents(table.id()) : changed;
  }

  /** The tables that are new or whose rows were touched, in the order of their first change. */
  List<TableDef> written() {
    return contents.keySet().stream().flatMap(id -> state.find(id).stream()).toList();
  }

  boolean hasRowsOf(Execution other, int table) {
    return Objects.equals(contents.get(table), other.contents.get(table));
  }

  /** Whether a table has, by its very form, the rows of an old one and their values. */
  boolean isIntact(TableDef was, Optional<TableDef> now) {
    return now.isPresent()
        && now.get().id() == was.id()
        && was.stored().stream().allMatch(column -> now.get().find(column.id()).isPresent())
        && isOld(was.id(), was.stored().stream().map(ColumnDef::id).toList());
  }

  /** The same for the table and the columns that have an old one's names. */
  boolean isRestored(TableDef was) {
    Optional<TableDef> now = state.find(was.name());
    return isIntact(was, now)
        && was.stored().stream()
            .allMatch(c -> now.orElseThrow().find(c.id()).equals(now.get().find(c.name())));
  }

  /** The rows of the table and the columns that have the names of some old ones. */
  Plan restored(TableDef was) {
    TableDef table = state.find(was.name()).orElseThrow();
    return contents(table)
        .plan(
            was.stored().stream().map(column -> table.find(column.name()).orElseThrow()).toList());
  }

  /**
   * The constraints that a table has now and that the start does not plainly imply, with NOT NULL
   * as a check. One that is not understood is left out.
   *
   * @param relations for the number of a table, one with the table's columns
   * @param usable says of the values that a constraint is about whether it is wanted
   */
  List<Constraint> newConstraints(
      TableDef table, IntFunction<Relation> relations, Predicate<Plan> usable) {
    List<Constraint> all = new ArrayList<>();
    for (ColumnDef column : table.columns()) {
      boolean known =
          isOld(table.id(), List.of(column.id()))
              && old.state().table(table.id()).find(column.id()).orElseThrow().notNull();
      if (column.notNull() && !known && usable.test(contents(table).plan(List.of(column)))) {
        Relation relation = relations.apply(table.id());
        Scalar value = OldTables.columns(table, relation, List.of(column.id())).get(0).ref();
        all.add(new Constraint.Check(relation, Plans.present(value)));
      }
    }
    for (ConstraintDef declared : table.constraints()) {
      List<TableDef> tables =
          Stream.concat(Stream.of(table), state.find(declared.parent()).stream()).toList();
      Function<TableDef, List<ColumnDef>> read =
          owner ->
              owner.columns().stream().filter(c -> declared.mentions(List.of(c.id()))).toList();
      boolean known =
          tables.stream()
                  .allMatch(t -> isOld(t.id(), read.apply(t).stream().map(ColumnDef::id).toList()))
              && old.state().table(table.id()).constraints().stream().anyMatch(declared::says);
      try {
        if (declared.valid()
            && !known
            && tables.stream().allMatch(t -> usable.test(contents(t).plan(read.apply(t))))) {
          all.addAll(OldTables.meaning(state, table, declared, relations));
        }
      } catch (UnsupportedSql | InputException e) {
        understoodConstraints = false;
      }
    }
    return all;
  }

  /** Whether none has been left out so far for not being understood. */
  boolean understoodConstraints() {
    return understoodConstraints;
  }

  /** Whether a table has its old rows, with their values in some columns. */
  private boolean isOld(int table, List<Integer> columns) {
    Contents rows = contents.get(table);
    Optional<TableDef> was = old.state().find(table);
    return was.isPresent()
        && (rows == null || rows.hasOwnRows())
        && columns.stream()
            .map(id -> was.get().find(id))
            .allMatch(
                column ->
                    column.isPresent()
                        && (rows == null
                            || rows.keeps(
                                column.get().id(),
                                old.relation(table),
                                was.get().columns().indexOf(column.get()))));
  }

  /** Runs a whole file, at whose end the temporary tables go. */
  Execution run(List<Fragment> statements) {
    effective(statements).forEach(this::run);
    temporary.forEach(id -> state.find(id).ifPresent(state::remove));
    return this;
  }

  /** The statements that no ROLLBACK takes back. */
  static List<Fragment> effective(List<Fragment> statements) {
    List<Fragment> kept = new ArrayList<>();
    Map<String, Integer> marks = new HashMap<>();
    for (Fragment statement : statements) {
      List<String> words = List.of(statement.text().strip().toLowerCase(Locale.ROOT).split("\\s+"));
      String last = words.get(words.size() - 1);
      switch (words.get(0)) {
        case "begin", "start" -> marks.putIfAbsent("", kept.size());
        case "savepoint" -> marks.put(last, kept.size());
        case "commit", "end" -> marks.clear();
        case "release" -> marks.remove(last);
        case "rollback", "abort" -> {
          Integer mark = marks.get(words.contains("to") ? last : "");
          if (mark == null) {
            kept.add(statement);
          } else {
            kept.subList(mark, kept.size()).clear();
            marks.values().removeIf(later -> later > mark || !words.contains("to"));
          }
        }
        default -> kept.add(statement);
      }
    }
    return kept;
  }

  /**
   * Runs one statement.
   *
   * @throws InputException if it is not valid
   * @throws UnsupportedSql if its meaning is not known, with its place
   */
  void run(Fragment statement) {
    old.deadline().check();
    try {
      if (statement.text().startsWith("\\") || statement.text().contains("\0")) {
        throw new UnsupportedSql("'" + Phrases.gist(statement) + "' is not supported");
      }
      dispatch(SqlTokens.of(statement, SqlDialect.POSTGRES));
    } catch (UnsupportedSql e) {
      String reason = e.diagnostic().map(Diagnostic::message).orElse(e.getMessage());
      throw new UnsupportedSql(statement.diagnostic(0, 1, String.valueOf(reason)));
    } catch (InputException e) {
      throw e.diagnostic().file().equals(statement.file())
          ? e
          : statement.error(0, 1, e.diagnostic().message());
    }
  }

  private void dispatch(SqlTokens tokens) {
    String text = tokens.fragment().text();
    if (tokens.accept("create")) {
      new ObjectStatements(this, tokens).create();
    } else if (tokens.accept("alter")) {
      new ObjectStatements(this, tokens).alter();
    } else if (tokens.accept("drop")) {
      new ObjectStatements(this, tokens).drop();
    } else if (Phrases.sees(tokens, ROWS)) {
      rows(rows -> new RowStatements(this, rows, tokens).read());
    } else if (tokens.at("select") && PgNames.in(text).contains("into")) {
      selectInto(tokens);
    } else if (Phrases.sees(tokens, "comment on", "grant", "revoke")) {
      caveat(UNRESTORED);
    } else if (Phrases.sees(tokens, "select setval", "select pg_catalog . setval")) {
      requireNoCall(text);
    } else if (Phrases.sees(
        tokens,
        "select",
        "call",
        "do",
        "execute",
        "copy",
        "merge",
        "set",
        "reset",
        "rollback",
        "abort",
        "refresh",
        "prepare")) {
      if (!HARMLESS_SETTING.matcher(text).matches()
          && !TimeZones.isSet(List.of(tokens.fragment()))) {
        throw tokens.unsupported("'" + Phrases.gist(tokens.fragment()) + "'");
      }
    } else if (!Phrases.sees(tokens, "analyze", "vacuum", "lock", "reindex", "cluster")) {
      throw tokens.expected("a statement");
    }
  }

  /** Another spelling of CREATE TABLE AS. */
  private void selectInto(SqlTokens tokens) {
    String list = Phrases.until(tokens, "into").text();
    tokens.expect("into");
    String create = Phrases.accept(tokens, "temp", "temporary") ? "create temp" : "create";
    tokens.accept("table");
    String name = PgNames.of(tokens.path());
    dispatch(
        PgNames.tokens("%s table %s as %s %s".formatted(create, name, list, tokens.rest().text())));
  }

  void rows(Consumer<RowChanges> change) {
    if (mode != Mode.SCHEMA) {
      change.accept(new RowChanges(this));
    }
  }

  Plan query(String sql) {
    return query(Fragment.of("", sql));
  }

  /** What a query means now. A function that Beth does not know may do anything. */
  Plan query(Fragment text) {
    requireNoCall(text.text());
    Plan plan = QueryReader.query(text, state);
    for (Scalar part : Plans.parts(plan)) {
      if (part instanceof Scalar.Call call && !call.routine().builtIn()) {
        throw unknownCall(call.routine().name());
      } else if (part instanceof Scalar.Unread unread
          && ACTING_CALL.matcher(unread.reason().message()).find()) {
        throw new UnsupportedSql(unread.reason().message());
      } else if (timeless && Plans.isUnstable(part)) {
        throw new UnsupportedSql("a value that depends on the moment is not supported here");
      }
    }
    return plan;
  }

  private void requireNoCall(String sql) {
    for (SqlTokens tokens = PgNames.tokens(sql); !tokens.atEnd(); ) {
      SqlToken token = tokens.next();
      if (token.isName() && tokens.at("(")) {
        String name = PgNames.of(token.name());
        if (state.objects().stream()
            .anyMatch(found -> found.is("function") && PgNames.bare(found.name()).equals(name))) {
          throw unknownCall(name);
        }
      }
    }
  }

  private static UnsupportedSql unknownCall(String name) {
    return new UnsupportedSql("what the function " + name + " does is not known");
  }

  void created(int table, boolean isTemporary) {
    contents.put(table, Contents.EMPTY);
    if (isTemporary) {
      temporary.add(table);
    }
  }

  /**
   * Gives a table other rows.
   *
   * @param fires whether the statement is one that triggers and rules see
   */
  void write(TableDef table, Contents rows, boolean fires) {
    state.known(table.name());
    for (ObjectDef object : state.objects()) {
      if (fires && object.table() == table.id() && object.is("trigger", "rule")) {
        throw new UnsupportedSql(
            "what the %s %s on %s does is not known"
                .formatted(object.kind(), object.name(), table.name()));
      }
    }
    contents.put(table.id(), rows);
  }

  /** Stores a value for each row of a plan, and gives what the column then holds. */
  Scalar store(Plan rows, Scalar given, TableDef table, ColumnDef column) {
    SqlType type = column.type();
    Scalar value = Assignments.stored(given, type);
    String name = table.name() + "." + column.name();
    boolean padded = type.kind() == SqlType.Kind.CHAR && given.type().isString();
    Scalar whole = padded ? Assignments.stored(given, SqlType.TEXT) : value;
    if (cuts && Assignments.losesSpaces(whole, type)) {
      Scalar trimmed = Assignments.of("length(rtrim(x)) <= " + type.size(), state, whole);
      requirements.add(new Requirement(rows, trimmed, name));
      uncut.add(new Requirement(rows, Assignments.fits(whole, type, state), name));
      return padded ? value : new Scalar.Cast(value, type, false);
    }
    Scalar fits = Assignments.fits(whole, type, state);
    if (!fits.equals(Scalar.Literal.TRUE)) {
      requirements.add(new Requirement(rows, fits, name));
    }
    return value;
  }

  /** Conditions under which no string loses spaces. */
  List<Requirement> uncut() {
    return uncut;
  }

  /** Drops the foreign keys that rested on a key. */
  void keyDropped(TableDef table, ConstraintDef key) {
    state.dropConstraints(
        other ->
            other.parent() == table.id()
                && key.supports(other)
                && table.constraints().stream()
                    .noneMatch(c -> !c.equals(key) && c.supports(other)));
  }

  /** Refuses a CASCADE that may reach more than constraints. */
  void requireUnused(TableDef table, Optional<ColumnDef> column, boolean cascade) {
    for (ObjectDef object : cascade ? state.objects() : List.<ObjectDef>of()) {
      if (object.uses().contains(table.name() + column.map(c -> "." + c.name()).orElse(""))
          && (column.isPresent() || object.table() != table.id())) {
        throw new UnsupportedSql(
            "CASCADE to the " + object.kind() + " " + object.name() + " is not supported");
      }
    }
    if (column.isPresent()
        && table.columns().stream().anyMatch(c -> c.formula().ids().contains(column.get().id()))) {
      throw new UnsupportedSql("dropping a column that another is generated from is not supported");
    }
  }
}
