package beth.undo;

import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.SqlType;
import beth.sql.read.Fragment;
import beth.sql.read.SqlToken;
import beth.sql.read.SqlTokens;
import beth.sql.read.TypeNames;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Runs CREATE TABLE and ALTER TABLE. */
final class TableStatements {
  private static final String[] CONSTRAINTS = {
    "constraint", "primary", "unique", "references", "check"
  };
  private static final String[] OPTIONS =
      Stream.concat(
              Stream.of(CONSTRAINTS),
              Stream.of(",", "not null", "null", "default", "generated", "collate"))
          .toArray(String[]::new);
  private static final String[] SETTINGS = {
    "enable",
    "disable",
    "force",
    "no force",
    "replica",
    "cluster",
    "set (",
    "reset (",
    "set logged",
    "set unlogged",
    "set tablespace",
    "set without"
  };

  private final Execution run;
  private final SchemaState state;
  private final SqlTokens tokens;

  /** Constraints wait for all the columns, and foreign keys for all the keys. */
  private final List<Pending> pending = new ArrayList<>();

  /** The columns that this statement has retyped. */
  private final Set<Integer> retyped = new HashSet<>();

  private int id;

  private record Pending(int mark, int rank, Optional<ColumnDef> column) {}

  TableStatements(Execution run, SqlTokens tokens) {
    this.run = run;
    this.state = run.state();
    this.tokens = tokens;
  }

  private TableDef table() {
    return state.table(id);
  }

  /** Reads from after CREATE TABLE. */
  void create(boolean temporary) {
    boolean optional = tokens.accept("if", "not", "exists");
    String name = PgNames.of(tokens.path());
    if (state.find(name).isPresent()) {
      if (optional) {
        return;
      }
      state.known(name);
      throw temporary
          ? tokens.unsupported("a temporary table that hides another")
          : tokens.error("there is already a table " + name);
    }
    id = state.newId();
    state.put(new TableDef(id, name, List.of(), List.of(), ""));
    run.created(id, temporary);
    List<String> names = List.of();
    if (tokens.at("(") && tokens.peek(tokens.after(0)).is("as")) {
      names = tokens.group(() -> PgNames.of(tokens.name()));
    } else if (tokens.at("(") && !tokens.accept("(", ")")) {
      tokens.group(this::element);
      constraints(true);
    }
    Phrases.accept(tokens, "on commit drop", "on commit preserve rows", "without oids");
    if (tokens.accept("with") || tokens.accept("tablespace")) {
      tokens.skipGroup();
      setting("storage");
    }
    if (tokens.accept("as")) {
      Fragment query = Phrases.until(tokens, "with data", "with no data");
      query(query, names, !tokens.accept("with", "no", "data"));
      tokens.accept("with", "data");
    } else if (Phrases.sees(tokens, "partition", "inherits")) {
      throw tokens.unsupported("a table with partitions or heirs");
    }
    Phrases.end(tokens);
  }

  private void query(Fragment query, List<String> names, boolean filled) {
    Plan plan = run.query(query);
    for (Column column : plan.columns()) {
      int at = table().columns().size();
      String name = at < names.size() ? names.get(at) : PgNames.of(column.name());
      if (column.type().kind() == SqlType.Kind.UNKNOWN) {
        throw tokens.unsupported("the column " + name + ", whose type is not known,");
      }
      // A computed value has no declared length or scale.
      SqlType type = Assignments.declaredType(column);
      declare(ColumnDef.of(state.newId(), name, type.toString(), type));
    }
    if (filled) {
      run.rows(rows -> rows.insert(table(), table().columns(), plan));
    }
  }

  private void declare(ColumnDef column) {
    if (table().find(column.name()).isPresent()) {
      throw tokens.error(table().name() + " already has a column " + column.name());
    }
    state.put(table().with(column));
  }

  private boolean element() {
    if (tokens.accept("like")) {
      like(state.table(tokens));
    } else if (Phrases.sees(tokens, ConstraintParser.STARTS)) {
      postpone(Optional.empty());
      Phrases.until(tokens, ",");
    } else {
      column();
    }
    return true;
  }

  private void like(TableDef model) {
    Set<String> parts = new HashSet<>();
    while (tokens.accept("including")) {
      parts.add(tokens.next().keyword());
    }
    Predicate<String> has = part -> parts.contains(part) || parts.contains("all");
    for (ColumnDef column : model.columns()) {
      String value = column.fallback().replace(ColumnDef.SERIAL, nextValue(column));
      if (!column.isStored() && has.test("generated")) {
        throw tokens.unsupported("a copy of a generated column");
      }
      declare(
          column
              .named(state.newId(), column.name())
              .defaulting(has.test("defaults") ? value : "", "")
              .generated(has.test("identity") ? column.identity() : "", Template.NONE));
    }
    for (ConstraintDef old : model.constraints()) {
      boolean check = old.kind() == ConstraintDef.Kind.CHECK;
      if (!old.isForeign() && has.test(check ? "constraints" : "indexes")) {
        String name = check ? "constraint " + old.name() + " " : "";
        ConstraintParser copy =
            new ConstraintParser(state, PgNames.tokens(name + old.body().sql(model)), id);
        if (old.isIndex()) {
          copy.index("", old.isKey());
        } else {
          copy.constraint(Optional.empty(), false);
        }
      }
    }
  }

  static String nextValue(ColumnDef column) {
    return "nextval(" + PgNames.string(column.sequence()) + ")";
  }

  private void postpone(Optional<ColumnDef> column) {
    String word = tokens.peek(tokens.at("constraint") ? 2 : 0).keyword();
    int rank = List.of("check", "primary", "unique", "exclude").indexOf(word);
    pending.add(new Pending(tokens.mark(), rank < 0 ? Integer.MAX_VALUE : rank, column));
  }

  private void constraints(boolean creating) {
    int end = tokens.mark();
    pending.sort(Comparator.comparingInt(Pending::rank));
    for (Pending next : pending) {
      tokens.reset(next.mark());
      new ConstraintParser(state, tokens, id).constraint(next.column(), creating);
      if (!tokens.atEnd() && !tokens.at(")") && !Phrases.sees(tokens, OPTIONS)) {
        throw tokens.unsupported("this option of a constraint");
      }
    }
    pending.clear();
    tokens.reset(end);
  }

  private ColumnDef column() {
    ColumnDef column = ColumnDef.of(state.newId(), PgNames.of(tokens.name()), "", SqlType.UNKNOWN);
    boolean serial = tokens.peek().keyword().matches("(small|big)?serial[248]?");
    column = typed(column);
    if (serial) {
      String own = table().name();
      String sequence =
          PgNames.madeUp(own, List.of(column.name()), "seq", name -> state.isTaken(own, name));
      column =
          column
              .typed(column.type().name(), column.type())
              .required(true)
              .defaulting(ColumnDef.SERIAL, PgNames.beside(own, sequence))
              .counting(
                  SequenceOptions.NONE.read(PgNames.tokens("as " + column.type().name()), state));
    }
    while (!tokens.atEnd() && !Phrases.sees(tokens, ",", ")")) {
      column = option(column);
    }
    declare(column);
    return column;
  }

  private ColumnDef option(ColumnDef column) {
    if (tokens.at("constraint") && tokens.peek(2).keyword().matches("not|null|default")) {
      tokens.reset(tokens.mark() + 2);
    }
    if (Phrases.accept(tokens, "not null", "null")) {
      return column.required(tokens.peek(-2).is("not") || column.notNull());
    } else if (tokens.accept("default")) {
      return defaulting(column, Phrases.until(tokens, OPTIONS).text());
    } else if (tokens.at("collate")) {
      return collated(column);
    } else if (tokens.at("generated") && tokens.peek(3).is("(")) {
      tokens.expect("generated", "always", "as");
      Template formula = Template.of(Phrases.enclosed(tokens), table());
      tokens.expect("stored");
      return column.generated("", formula);
    } else if (tokens.at("generated")) {
      return identity(column);
    } else if (!Phrases.sees(tokens, CONSTRAINTS)) {
      throw tokens.unsupported("the option '" + tokens.peek().text() + "' of a column");
    }
    postpone(Optional.of(column));
    tokens.reset(tokens.mark() + (tokens.at("constraint") ? 2 : 0));
    do {
      Phrases.until(tokens, OPTIONS);
    } while (tokens.peek(-1).is("set") && Phrases.sees(tokens, "null", "default"));
    return column;
  }

  private ColumnDef identity(ColumnDef column) {
    tokens.expect("generated");
    String when = tokens.accept("by", "default") ? "by default" : tokens.next().keyword();
    tokens.expect("as", "identity");
    String options = tokens.at("(") ? " (" + Phrases.enclosed(tokens).text() + ")" : "";
    String sql = "generated " + when + " as identity" + options.replaceAll("\\s+", " ");
    return column.required(true).generated(sql, Template.NONE);
  }

  private ColumnDef defaulting(ColumnDef column, String value) {
    SqlTokens call = PgNames.tokens(value);
    boolean own =
        call.accept("nextval", "(")
            && call.peek().kind() == SqlToken.Kind.STRING
            && call.peek(call.peek(1).is("::") ? 4 : 2).kind() == SqlToken.Kind.END
            && PgNames.of(PgNames.path(call.peek().text())).equals(column.sequence());
    return column.defaulting(
        own ? ColumnDef.SERIAL : value.equalsIgnoreCase("null") ? "" : value, column.sequence());
  }

  private ColumnDef typed(ColumnDef column) {
    int mark = tokens.mark();
    SqlType type = TypeNames.read(tokens, state);
    ColumnDef typed = column.typed(tokens.since(mark).text(), type);
    return tokens.at("collate") ? collated(typed) : typed;
  }

  private ColumnDef collated(ColumnDef column) {
    int mark = tokens.mark();
    tokens.expect("collate");
    SqlType type = column.type().collated(TypeNames.collation(tokens.path(), state));
    return column.typed(column.typeSql() + " " + tokens.since(mark).text(), type);
  }

  /** Reads from after ALTER TABLE. */
  void alter() {
    boolean optional = tokens.accept("if", "exists");
    tokens.accept("only");
    int mark = tokens.mark();
    String name = PgNames.of(tokens.path());
    if (tokens.at("owner", "to") || (optional && state.known(name).isEmpty())) {
      return;
    }
    tokens.reset(mark);
    if (state.find(name).isEmpty() && state.isTaken(name, PgNames.bare(name))) {
      new ObjectStatements(run, tokens).alterRelation();
      return;
    }
    id = state.table(tokens).id();
    List<Pending> actions = new ArrayList<>(tokens.list(this::skippedAction));
    Phrases.end(tokens);
    actions.sort(Comparator.comparingInt(Pending::rank));
    for (Pending next : actions) {
      tokens.reset(next.mark());
      action();
      if (!tokens.at(",")) {
        Phrases.end(tokens);
      }
    }
    constraints(false);
  }

  /**
   * PostgreSQL runs the actions in passes, whatever their order: it drops, retypes, adds and then
   * sets. A USING still sees the columns that are dropped.
   */
  private Pending skippedAction() {
    int mark = tokens.mark();
    int rank =
        tokens.at("drop", "constraint") ? 0 : tokens.at("drop") ? 2 : tokens.at("add") ? 3 : 4;
    if (tokens.at("alter")) {
      int at = tokens.peek(1).is("column") ? 3 : 2;
      boolean retypes = tokens.peek(at).is("type") || tokens.peek(at + 1).is("data");
      rank = tokens.peek(at).is("drop") ? 0 : retypes ? 1 : rank;
    }
    Phrases.until(tokens, ",");
    return new Pending(mark, rank, Optional.empty());
  }

  private void action() {
    if (tokens.accept("rename", "to")) {
      move(PgNames.beside(table().name(), PgNames.of(tokens.name())));
    } else if (tokens.accept("set", "schema")) {
      move(PgNames.of(List.of(tokens.name(), PgNames.last(table().name()))));
    } else if (Phrases.accept(tokens, "rename constraint", "validate constraint")) {
      ConstraintDef old = constraint();
      boolean renames = tokens.accept("to");
      String name = renames ? PgNames.of(tokens.name()) : old.name();
      state.put(table().without(old::equals).with(old.with(name, old.valid() || !renames)));
    } else if (tokens.accept("drop", "constraint")) {
      if (!absent(name -> table().constraint(name).isEmpty())) {
        ConstraintDef old = constraint();
        state.put(table().without(old::equals));
        run.keyDropped(table(), old);
        state.dropSettings(id, old.name());
      }
      Phrases.accept(tokens, "cascade", "restrict");
    } else if (Phrases.sees(tokens, SETTINGS)) {
      setting(Phrases.until(tokens, ",").text());
    } else if (tokens.accept("add")) {
      add();
    } else if (Phrases.accept(tokens, "drop column", "drop")) {
      drop();
    } else if (Phrases.accept(tokens, "rename column", "rename")) {
      ColumnDef column = table().column(tokens);
      tokens.expect("to");
      declare(column.named(column.id(), PgNames.of(tokens.name())));
    } else if (!tokens.at("alter", "constraint")
        && Phrases.accept(tokens, "alter column", "alter")) {
      ColumnDef changed = change(table().column(tokens));
      state.put(table().with(changed));
    } else {
      throw tokens.unsupported("this action of ALTER TABLE");
    }
  }

  private void setting(String text) {
    state
        .objects()
        .add(new ObjectDef(state.newId(), ObjectDef.SETTING, text, id, "", Set.of(), List.of()));
  }

  private void move(String name) {
    if (state.find(name).isPresent()) {
      throw tokens.error("there is already a table " + name);
    }
    state.put(table().named(name));
  }

  private ConstraintDef constraint() {
    ConstraintDef found =
        table()
            .constraint(PgNames.of(tokens.peek().name()))
            .orElseThrow(() -> tokens.expected("a constraint of " + table().name()));
    tokens.next();
    return found;
  }

  /** Passes IF EXISTS, and the name too if there is no such thing. */
  private boolean absent(Predicate<String> missing) {
    return tokens.accept("if", "exists")
        && missing.test(PgNames.of(tokens.peek().name()))
        && tokens.next().isName();
  }

  private void add() {
    if (Phrases.sees(tokens, ConstraintParser.STARTS)) {
      element();
      return;
    }
    tokens.accept("column");
    if (tokens.accept("if", "not", "exists")
        && table().find(PgNames.of(tokens.peek().name())).isPresent()) {
      Phrases.until(tokens, ",");
      return;
    }
    ColumnDef column = column();
    run.rows(rows -> rows.added(table(), column));
  }

  private void drop() {
    if (!absent(name -> table().find(name).isEmpty())) {
      ColumnDef column = table().column(tokens);
      run.requireUnused(table(), Optional.of(column), tokens.at("cascade"));
      state.put(table().without(column));
      state.dropSettings(id, column.name());
      state.dropConstraints(constraint -> constraint.mentions(List.of(column.id())));
    }
    Phrases.accept(tokens, "cascade", "restrict");
  }

  private ColumnDef change(ColumnDef column) {
    if (Phrases.accept(tokens, "set not null", "drop not null")) {
      return column.required(tokens.peek(-3).is("set"));
    } else if (tokens.accept("set", "default")) {
      return defaulting(column, Phrases.until(tokens, ",").text());
    } else if (tokens.accept("drop", "default")) {
      return defaulting(column, "null");
    } else if (tokens.accept("add")) {
      return identity(column);
    } else if (tokens.accept("drop", "identity")) {
      tokens.accept("if", "exists");
      return column.generated("", column.formula());
    } else if (Phrases.sees(tokens, "set statistics", "set storage", "set compression", "set (")) {
      setting(column.name() + " " + Phrases.until(tokens, ",").text());
      return column;
    } else if (!Phrases.accept(tokens, "type", "set data type") || !column.isStored()) {
      throw tokens.unsupported("this change to a column");
    }
    ColumnDef typed = typed(column);
    Fragment value =
        tokens.accept("using")
            ? Phrases.until(tokens, ",")
            : Fragment.of(tokens.fragment().file(), column.name());
    // Every USING of a statement sees the row as it was.
    if (!Collections.disjoint(Template.of(value, table()).ids(), retyped)) {
      throw tokens.unsupported("a USING that reads a column which this statement retypes");
    }
    retyped.add(column.id());
    run.rows(rows -> rows.retype(table(), typed, value.text()));
    return typed;
  }
}
