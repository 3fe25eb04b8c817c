package beth.undo;

import beth.sql.Identifier;
import beth.sql.read.SqlTokens;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;

/** Runs CREATE, ALTER and DROP, other than what {@link TableStatements} reads. */
final class ObjectStatements {
  private static final String[] ON_TABLES = {"trigger", "rule", "policy"};
  private static final List<String> KINDS =
      List.of(
          "materialized view",
          "view",
          "function",
          "procedure",
          "type",
          "domain",
          "sequence",
          "schema",
          "trigger",
          "rule",
          "policy");

  private final Execution run;
  private final SchemaState state;
  private final SqlTokens tokens;

  ObjectStatements(Execution run, SqlTokens tokens) {
    this.run = run;
    this.state = run.state();
    this.tokens = tokens;
  }

  private String kind() {
    return KINDS.stream()
        .filter(kind -> Phrases.accept(tokens, kind))
        .findFirst()
        .orElseThrow(() -> tokens.unsupported("'" + Phrases.gist(tokens.fragment()) + "'"));
  }

  void create() {
    boolean replace = tokens.accept("or", "replace");
    if (Phrases.accept(tokens, "table", "temp table", "temporary table")) {
      new TableStatements(run, tokens).create(!tokens.peek(-2).is("create"));
    } else if (Phrases.accept(tokens, "index", "unique index")) {
      index(tokens.peek(-2).is("unique"));
    } else if (tokens.accept("extension")) {
      run.caveat("an extension that the migration creates is left in place");
    } else {
      tokens.accept("constraint");
      object(kind(), replace);
    }
  }

  private void index(boolean unique) {
    tokens.accept("concurrently");
    boolean optional = tokens.accept("if", "not", "exists");
    String name = tokens.at("on") ? "" : PgNames.of(tokens.name());
    tokens.expect("on");
    tokens.accept("only");
    TableDef table = state.table(tokens);
    if (!optional || !state.isTaken(table.name(), name)) {
      new ConstraintParser(state, tokens, table.id()).index(name, unique);
    }
  }

  private void object(String kind, boolean replace) {
    boolean optional = tokens.accept("if", "not", "exists");
    String name = PgNames.of(tokens.path());
    int table = 0;
    if (List.of(ON_TABLES).contains(kind)) {
      String lead = kind.equals("rule") ? "to" : "on";
      while (!tokens.accept(lead)) {
        tokens.next();
      }
      table = state.table(tokens).id();
    }
    if ((replace || optional) && !name.equals("public")) {
      state.requireKnown(kind, name);
    }
    Optional<ObjectDef> old = find(kind, name, table);
    String sql = tokens.fragment().text().replaceFirst("(?i)^create\\s+or\\s+replace", "create");
    if (old.isPresent() && optional) {
      return;
    } else if (old.isPresent() && !(replace && heading(old.get().sql()).equals(heading(sql)))) {
      state.objects().add(made(kind, name, table, sql));
      throw tokens.unsupported("a second " + kind + " called " + name);
    }
    old.ifPresent(state.objects()::remove);
    if (kind.equals("type") && tokens.accept("as", "enum")) {
      List<String> labels = tokens.group(() -> tokens.next().text());
      state.objects().add(ObjectDef.ofEnum(state.newId(), name, labels));
    } else if (!(kind.equals("schema") && name.equals("public"))) {
      state.objects().add(made(kind, name, table, sql));
    }
    if (kind.equals("sequence")) {
      sequence(name);
    } else if (kind.equals("schema") && PgNames.in(tokens.rest().text()).contains("create")) {
      throw tokens.unsupported("CREATE inside CREATE SCHEMA");
    }
  }

  /** The parameters of a routine, which tell it from others of its name. */
  private static String heading(String sql) {
    return sql.matches("(?is)create\\s+(function|procedure).*")
        ? sql.replaceFirst("(?s)^[^(]*([^)]*).*", "$1")
            .replaceAll("\\s", "")
            .toLowerCase(Locale.ROOT)
        : "";
  }

  private ObjectDef made(String kind, String name, int table, String sql) {
    Set<String> words = PgNames.in(sql);
    Set<String> uses = new TreeSet<>();
    for (TableDef used :
        table != 0 || kind.endsWith("view") ? state.tables() : List.<TableDef>of()) {
      if (words.contains(PgNames.bare(used.name()))) {
        uses.add(used.name());
        used.columns().stream()
            .filter(column -> words.contains("*") || words.contains(column.name()))
            .forEach(column -> uses.add(used.name() + "." + column.name()));
      }
    }
    return new ObjectDef(state.newId(), kind, name, table, sql, uses, List.of());
  }

  private Optional<ObjectDef> find(String kind, String name, int table) {
    return state.objects().stream()
        .filter(object -> object.is(kind) && object.name().equals(name) && object.table() == table)
        .findFirst();
  }

  /** A sequence that a column owns becomes part of that column. */
  private void sequence(String name) {
    while (!tokens.atEnd() && !tokens.accept("owned", "by")) {
      tokens.next();
    }
    if (tokens.peek(-1).is("by")) {
      List<Identifier> path = tokens.path();
      TableDef table =
          state
              .known(PgNames.of(path.subList(0, path.size() - 1)))
              .orElseThrow(() -> tokens.unsupported("this owner of a sequence"));
      tokens.reset(tokens.mark() - 1);
      ColumnDef column = table.column(tokens);
      boolean serial =
          column.fallback().matches("(?i)nextval\\('[^']*'(::regclass)?\\)")
              && PgNames.of(PgNames.path(column.fallback().split("'", -1)[1])).equals(name);
      ObjectDef sequence =
          state.object(name, "sequence").orElseThrow(() -> tokens.unsupported("this sequence"));
      SqlTokens made = PgNames.tokens(sequence.sql());
      Phrases.until(made, "sequence");
      made.next();
      made.accept("if", "not", "exists");
      made.path();
      SequenceOptions options = SequenceOptions.NONE.read(made, state);
      if (made.accept("owned", "by")) {
        made.path();
      }
      ColumnDef owner = column.defaulting(serial ? ColumnDef.SERIAL : column.fallback(), name);
      state.put(table.with(owner.counting(options.read(made, state))));
      state.objects().remove(sequence);
    }
  }

  void alter() {
    if (tokens.accept("table")) {
      new TableStatements(run, tokens).alter();
    } else if (tokens
        .fragment()
        .text()
        .matches("(?is).*\\sowner\\s+to\\s+\\S+|alter\\s+default.*")) {
      run.caveat(Execution.UNRESTORED);
    } else if (Phrases.accept(tokens, "index", "sequence")) {
      alterRelation();
    } else if (tokens.accept("type")) {
      alterEnum();
    } else {
      throw tokens.unsupported("'" + Phrases.gist(tokens.fragment()) + "'");
    }
  }

  /** Of an index or a sequence. */
  void alterRelation() {
    boolean optional = tokens.accept("if", "exists");
    String name = PgNames.of(tokens.path());
    Optional<SchemaState.Owned> index = index(name);
    Optional<TableDef> owner = state.owner(name);
    state.requireKnown("index or sequence", name);
    if (optional && !state.isTaken(name, PgNames.bare(name))) {
      return;
    } else if (tokens.at("owned", "by") && owner.isEmpty()) {
      sequence(name);
    } else if (tokens.at("restart") || (owner.isPresent() && SequenceOptions.starts(tokens))) {
      owner.ifPresent(table -> owning(table, name, this::recounted));
      if (owner.isEmpty()) {
        restart();
      }
      Phrases.end(tokens);
    } else if (index.isPresent() && tokens.accept("rename", "to")) {
      ConstraintDef old = index.get().constraint();
      ConstraintDef renamed = old.with(PgNames.of(tokens.name()), old.valid());
      state.put(index.get().table().without(old::equals).with(renamed));
    } else if (owner.isPresent() && tokens.accept("rename", "to")) {
      String other = PgNames.beside(name, PgNames.of(tokens.name()));
      owning(owner.get(), name, column -> column.defaulting(column.fallback(), other));
    } else {
      throw tokens.unsupported("this change to " + name);
    }
  }

  private ColumnDef recounted(ColumnDef column) {
    SequenceOptions options = column.counter().read(tokens, state);
    restart();
    return column.counting(options.read(tokens, state));
  }

  private void restart() {
    if (tokens.accept("restart")) {
      run.caveat(Execution.UNRESTORED);
      tokens.accept("with");
      tokens.accept("-");
      if (tokens.peek().text().matches("\\d+")) {
        tokens.next();
      }
    }
  }

  private void owning(TableDef table, String sequence, UnaryOperator<ColumnDef> change) {
    table.columns().stream()
        .filter(column -> column.sequence().equals(sequence))
        .forEach(column -> state.put(table.with(change.apply(column))));
  }

  private Optional<SchemaState.Owned> index(String name) {
    String bare = PgNames.bare(name);
    return state.constraints(c -> c.name().equals(bare) && (c.isIndex() || c.isKey())).stream()
        .filter(found -> PgNames.beside(found.table().name(), bare).equals(name))
        .findFirst();
  }

  private void alterEnum() {
    ObjectDef old =
        state
            .object(PgNames.of(tokens.path()), "type")
            .filter(type -> !type.labels().isEmpty())
            .orElseThrow(() -> tokens.unsupported("a change to a type that is no enum"));
    state.requireKnown("type", old.name());
    List<String> labels = new ArrayList<>(old.labels());
    String name = old.name();
    if (tokens.accept("rename", "to")) {
      name = PgNames.beside(name, PgNames.of(tokens.name()));
    } else if (tokens.accept("rename", "value")) {
      int at = position(labels);
      tokens.expect("to");
      labels.set(at, tokens.next().text());
    } else {
      tokens.expect("add", "value");
      tokens.accept("if", "not", "exists");
      String label = tokens.next().text();
      int at =
          tokens.accept("before")
              ? position(labels)
              : tokens.accept("after") ? position(labels) + 1 : labels.size();
      if (!labels.contains(label)) {
        labels.add(at, label);
      }
    }
    Phrases.end(tokens);
    ObjectDef type = ObjectDef.ofEnum(old.id(), name, labels);
    state.objects().set(state.objects().indexOf(old), type);
    for (TableDef table : state.tables()) {
      for (ColumnDef column : table.columns()) {
        String value = column.fallback().replaceFirst("^('[^']*')::[^(]*$", "$1");
        int at = old.labels().stream().map(PgNames::string).toList().indexOf(value);
        ColumnDef typed =
            column
                .typed(name, type.enumType())
                .defaulting(
                    at < 0 || labels.containsAll(old.labels())
                        ? value
                        : PgNames.string(labels.get(at)),
                    column.sequence());
        if (column.type().equals(old.enumType())) {
          boolean grows = name.equals(old.name()) && labels.containsAll(old.labels());
          if (!grows
              && table.constraints().stream()
                  .anyMatch(c -> c.condition().ids().contains(column.id()))) {
            throw tokens.unsupported("renaming what a condition on " + table.name() + " may name");
          }
          run.rows(rows -> rows.relabel(table, column, typed.type()));
          state.put(state.table(table.id()).with(typed));
        } else if (column.type().name().equals(old.name() + "[]")) {
          throw tokens.unsupported("a change to an enum of which there are arrays");
        }
      }
    }
  }

  private int position(List<String> labels) {
    if (!labels.contains(tokens.peek().text())) {
      throw tokens.expected("a label of this type");
    }
    return labels.indexOf(tokens.next().text());
  }

  void drop() {
    String kind = Phrases.accept(tokens, "table", "index") ? tokens.peek(-1).keyword() : kind();
    tokens.accept("concurrently");
    boolean optional = tokens.accept("if", "exists");
    boolean cascade = tokens.fragment().text().matches("(?is).*\\scascade");
    do {
      int mark = tokens.mark();
      String name = PgNames.of(tokens.path());
      if (tokens.at("(")) {
        tokens.skipGroup();
      }
      int table = tokens.accept("on") ? state.table(tokens).id() : 0;
      if (!kind.equals("table")) {
        state.requireKnown(kind, name);
      }
      if (!drop(kind, name, table, cascade) && !optional) {
        tokens.reset(mark);
        throw kind.equals("table")
            ? tokens.error("unknown table '" + name + "'")
            : tokens.unsupported("dropping the " + kind + " " + name + ", which is not declared,");
      }
    } while (tokens.accept(","));
    Phrases.accept(tokens, "cascade", "restrict");
    Phrases.end(tokens);
  }

  private boolean drop(String kind, String name, int table, boolean cascade) {
    if (kind.equals("table")) {
      Optional<TableDef> found = state.known(name);
      found.ifPresent(gone -> run.requireUnused(gone, Optional.empty(), cascade));
      found.ifPresent(state::remove);
      return found.isPresent();
    } else if (kind.equals("index")) {
      Optional<SchemaState.Owned> found = index(name);
      found.ifPresent(gone -> state.put(gone.table().without(gone.constraint()::equals)));
      found.ifPresent(gone -> state.dropSettings(gone.table().id(), gone.constraint().name()));
      found.ifPresent(gone -> run.keyDropped(gone.table(), gone.constraint()));
      return found.isPresent();
    } else if (kind.equals("sequence") && state.owner(name).isPresent()) {
      owning(state.owner(name).get(), name, c -> c.defaulting(c.counts() ? "" : c.fallback(), ""));
      return true;
    }
    Optional<ObjectDef> found = find(kind, name, table);
    found.ifPresent(state.objects()::remove);
    found.ifPresent(gone -> state.dropSettings(table, name, "all", "user"));
    String bare = PgNames.last(name).text();
    if (found.isPresent()
        && cascade
        && state.description().stream().anyMatch(l -> l.contains(bare))) {
      throw tokens.unsupported("CASCADE to what may use the " + kind + " " + name);
    }
    return found.isPresent();
  }
}
