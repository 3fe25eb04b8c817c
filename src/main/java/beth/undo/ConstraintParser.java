package beth.undo;

import beth.sql.read.SqlToken;
import beth.sql.read.SqlTokens;
import beth.undo.ConstraintDef.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Reads constraints and indexes, and adds them to their table. */
final class ConstraintParser {
  static final String[] STARTS = {
    "constraint", "primary key", "unique", "foreign key", "check", "exclude using", "exclude ("
  };

  private final SchemaState state;
  private final SqlTokens tokens;
  private final TableDef table;
  private final List<Template> keys = new ArrayList<>();
  private final List<Integer> referenced = new ArrayList<>();
  private final List<String> nameParts = new ArrayList<>();
  private Template condition = Template.NONE;
  private int parent;
  private boolean valid = true;

  ConstraintParser(SchemaState state, SqlTokens tokens, int table) {
    this.state = state;
    this.tokens = tokens;
    this.table = state.table(table);
  }

  /**
   * Reads a constraint.
   *
   * @param column the one in whose definition it stands, if any
   * @param creating whether the table is new, so that it is valid and repeats no key
   */
  void constraint(Optional<ColumnDef> column, boolean creating) {
    String name = tokens.accept("constraint") ? PgNames.of(tokens.name()) : "";
    Kind kind;
    String body;
    if (tokens.accept("check")) {
      kind = Kind.CHECK;
      condition = Template.of(Phrases.enclosed(tokens), table);
      body = "check (" + condition.text() + ")";
      List<Integer> read = condition.ids().stream().distinct().toList();
      if (read.size() == 1) {
        nameParts.add(table.find(read.get(0)).orElseThrow().name());
      }
    } else if (Phrases.sees(tokens, "primary key", "unique")) {
      kind = tokens.accept("unique") ? Kind.UNIQUE : Kind.PRIMARY;
      tokens.accept("primary", "key");
      body = kind == Kind.UNIQUE ? "unique " : "primary key ";
      if (tokens.accept("using", "index")) {
        adopt(name, kind, body);
        return;
      }
      tokens.accept("nulls", "distinct");
      body += tokens.accept("nulls", "not", "distinct") ? "nulls not distinct " : "";
      body += columns(column);
    } else if (tokens.at("exclude")) {
      kind = Kind.EXCLUDE;
      Template all = Template.of(Phrases.until(tokens, ","), table);
      all.ids().forEach(id -> nameParts.add(table.find(id).orElseThrow().name()));
      body = all.text();
    } else {
      kind = Kind.FOREIGN;
      if (column.isEmpty()) {
        tokens.expect("foreign", "key");
      }
      body = "foreign key " + columns(column) + references();
    }
    body += options();
    valid |= creating;
    add(name, kind, body, creating);
  }

  /** Reads an index from after the name of its table. */
  void index(String name, boolean unique) {
    int start = tokens.mark();
    if (tokens.accept("using")) {
      tokens.next();
    }
    tokens.group(this::indexKey);
    while (!tokens.atEnd() && !tokens.at("where")) {
      if (tokens.accept("include")) {
        tokens.group(() -> nameParts.add(table.column(tokens).name()));
      } else {
        tokens.skipGroup();
      }
    }
    if (tokens.accept("where")) {
      condition = Template.of(tokens.rest(), table);
    }
    String body = Template.of(tokens.since(start), table).text();
    add(name, unique ? Kind.UNIQUE_INDEX : Kind.INDEX, body, false);
  }

  private boolean indexKey() {
    int mark = tokens.mark();
    if (tokens.at("(") || tokens.peek(1).is(".") || tokens.peek(1).is("(")) {
      SqlToken first = tokens.peek(tokens.at("(") ? 1 : 0);
      boolean call = first.isName() && tokens.peek(tokens.at("(") ? 2 : 1).is("(");
      nameParts.add(call ? PgNames.of(first.name()) : "expr");
      while (!tokens.at("(") && !tokens.atEnd()) {
        tokens.next();
      }
      tokens.skipGroup();
    } else {
      nameParts.add(table.column(tokens).name());
    }
    // A key with an equality of its own stays whole, and so is not understood.
    if (!Phrases.sees(tokens, ",", ")", "asc", "desc", "nulls")) {
      Phrases.until(tokens, ",", "asc", "desc", "nulls");
    }
    keys.add(Template.of(tokens.since(mark), table));
    if (!Phrases.sees(tokens, ",", ")")) {
      Phrases.until(tokens, ",");
    }
    return true;
  }

  private void adopt(String name, Kind kind, String start) {
    String index = PgNames.of(tokens.peek().name());
    ConstraintDef old = table.constraint(index).orElseThrow(() -> tokens.expected("an index"));
    tokens.next();
    if (old.has("include") || old.has("not distinct")) {
      throw tokens.unsupported("a key made from such an index");
    }
    keys.addAll(old.keys());
    state.put(table.without(old::equals));
    add(name.isEmpty() ? index : name, kind, start + holes(old.columns()) + options(), false);
  }

  private String columns(Optional<ColumnDef> own) {
    List<ColumnDef> all = own.map(List::of).orElseGet(() -> tokens.group(this::column));
    for (ColumnDef column : all) {
      keys.add(new Template(Template.hole(column.id())));
      nameParts.add(column.name());
    }
    return holes(all.stream().map(ColumnDef::id).toList());
  }

  private ColumnDef column() {
    return table.column(tokens);
  }

  private static String holes(List<Integer> ids) {
    return ids.stream().map(Template::hole).collect(Collectors.joining(", ", "(", ")"));
  }

  private String references() {
    tokens.expect("references");
    TableDef target = state.table(tokens);
    parent = target.id();
    if (tokens.at("(")) {
      tokens.group(() -> referenced.add(target.column(tokens).id()));
    } else {
      target.constraints().stream()
          .filter(key -> key.kind() == Kind.PRIMARY)
          .forEach(key -> referenced.addAll(key.columns()));
    }
    if (referenced.size() != keys.size()) {
      throw tokens.error("these columns do not match a key of " + target.name());
    }
    return " references " + Template.hole(parent) + " " + holes(referenced);
  }

  private String options() {
    StringBuilder text = new StringBuilder();
    while (true) {
      int mark = tokens.mark();
      if (tokens.accept("not", "valid")) {
        valid = false;
        continue;
      } else if (Phrases.accept(tokens, "on delete", "on update")) {
        if (!Phrases.accept(tokens, "cascade", "restrict", "no action", "set null", "set default")
            || tokens.at("(")) {
          throw tokens.unsupported("this action of a foreign key");
        }
      } else if (tokens.accept("include")) {
        text.append(" include ").append(holes(tokens.group(() -> included().id())));
        continue;
      } else if (tokens.accept("with")) {
        tokens.skipGroup();
      } else if (Phrases.accept(tokens, "match", "initially", "using index tablespace")) {
        tokens.next();
      } else if (!Phrases.accept(tokens, "deferrable", "not deferrable", "no inherit")) {
        return text.toString();
      }
      String option = tokens.since(mark).text();
      text.append(' ').append(option.contains("\"") ? option : option.toLowerCase(Locale.ROOT));
    }
  }

  private ColumnDef included() {
    ColumnDef column = column();
    nameParts.add(column.name());
    return column;
  }

  private void add(String given, Kind kind, String body, boolean creating) {
    TableDef owner = state.table(table.id());
    List<String> parts = kind == Kind.PRIMARY ? List.of() : nameParts;
    String name =
        given.isEmpty()
            ? PgNames.madeUp(owner.name(), parts, kind.label, n -> state.isTaken(table.name(), n))
            : given;
    ConstraintDef added =
        new ConstraintDef(
            name, kind, new Template(body), keys, condition, parent, referenced, valid);
    if (owner.constraint(name).isPresent()) {
      throw tokens.error(owner.name() + " already has a constraint or an index called " + name);
    }
    // PostgreSQL makes one key of those that a new table declares alike.
    for (ConstraintDef key :
        creating && kind == Kind.UNIQUE ? owner.constraints() : List.<ConstraintDef>of()) {
      if (key.body().text().replaceFirst("^primary key", "unique").equals(body)) {
        boolean renamed = !given.isEmpty() && key.name().endsWith("_" + key.kind().label);
        state.put(renamed ? owner.without(key::equals).with(key.with(given, true)) : owner);
        return;
      }
    }
    for (int id : kind == Kind.PRIMARY ? added.columns() : List.<Integer>of()) {
      owner = owner.with(owner.find(id).orElseThrow().required(true));
    }
    state.put(owner.with(added));
  }
}
