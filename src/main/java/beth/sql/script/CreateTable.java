package beth.sql.script;

import beth.sql.Column;
import beth.sql.Identifier;
import beth.sql.SqlDialect;
import beth.sql.read.Fragment;
import beth.sql.read.QueryReader;
import beth.sql.read.SqlNames;
import beth.sql.read.SqlTokens;
import beth.sql.script.SchemaObject.Field;
import beth.sql.script.SchemaObject.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads CREATE TABLE from after the name. */
final class CreateTable {

  private final ScriptStatement statement;
  private final SqlTokens tokens;
  private final TableDraft table;
  private final ColumnSyntax columns;
  private final ConstraintSyntax constraints;
  private final int id;

  /** SQLite lets a primary key be NULL unless the table is STRICT or WITHOUT ROWID. */
  private boolean keyMayBeNull;

  CreateTable(ScriptStatement statement, Declaration declaration) {
    this.statement = statement;
    this.tokens = statement.tokens;
    this.table = new TableDraft(statement, declaration);
    this.columns = new ColumnSyntax(statement, table);
    this.constraints = new ConstraintSyntax(statement, declaration);
    this.id = declaration.id();
    this.keyMayBeNull = statement.dialect == SqlDialect.SQLITE;
  }

  Declaration read() {
    List<Identifier> names = List.of();
    if (tokens.accept("partition", "of")) {
      partition();
    } else if (tokens.at("like")) {
      element();
    } else if (tokens.at("(") && tokens.peek(tokens.after(0)).is("as")) {
      names = tokens.group(tokens::name);
    } else if (statement.sees("of", "using") && !tokens.peek(2).is("as")) {
      throw tokens.unsupported("a table whose columns are declared elsewhere");
    } else if (!statement.sees("as", "select", "with", "using") && !tokens.accept("(", ")")) {
      tokens.group(this::element);
    }
    while (!tokens.atEnd()) {
      if (tokens.accept("as") || (statement.dialect == SqlDialect.MYSQL && tokens.at("select"))) {
        query(names);
      } else if (!option(statement, table) && !structure()) {
        throw tokens.expected("';'");
      }
    }
    table.fields.replaceAll(columns::inTable);
    if (statement.dialect.meansPostgres()) {
      mergeKeys();
    }
    boolean single =
        table.constraints.stream().anyMatch(c -> c.primary() && c.body().clauses().size() == 1);
    table.settlePrimaryKey(field -> !keyMayBeNull || (single && columns.mayNumberRows(field)));
    return table.declaration();
  }

  /** PostgreSQL makes one key of those that a table declares on the same columns. */
  private void mergeKeys() {
    Map<List<?>, DeclaredConstraint> kept = new HashMap<>();
    List<DeclaredConstraint> primaryFirst = new ArrayList<>(table.constraints);
    primaryFirst.sort(Comparator.comparing(key -> !key.primary()));
    for (DeclaredConstraint key : primaryFirst) {
      if (key.body() instanceof DeclaredConstraint.KeyBody body && key.place().owner() == id) {
        List<?> columns =
            body.keys().stream()
                .map(
                    part ->
                        part.name(statement.dialect)
                            .<Object>map(name -> SqlNames.key(statement.dialect, name))
                            .orElse(part))
                .toList();
        List<?> shape = List.of(columns, body.nullsDistinct());
        DeclaredConstraint first = kept.putIfAbsent(shape, key);
        if (first != null && !key.primary()) {
          table.constraints.remove(key);
          DeclaredConstraint merged =
              first.named() || !key.named() ? first : first.called(key.name());
          table.constraints.set(table.constraints.indexOf(first), merged);
          kept.put(shape, merged);
        }
      }
    }
  }

  private boolean element() {
    int mark = tokens.mark();
    if (tokens.accept("like")) {
      like();
    } else if (constraints.atConstraint()) {
      do {
        table.constraints.add(constraints.read(constraints.name(), Optional.empty(), false));
      } while (statement.dialect == SqlDialect.SQLITE && constraints.atConstraint());
    } else if (table.parents.isEmpty() && !columns.skipIndex()) {
      table.add(columns.definition(statement.history.newNumber()), tokens.since(mark));
    } else if (!table.parents.isEmpty()) {
      Field field = table.field(tokens.name(), tokens.since(mark));
      Excerpt column = statement.since(mark, id);
      statement.accept("with options");
      table.replace(columns.options(field, column));
    }
    return true;
  }

  private void like() {
    int mark = tokens.mark();
    Declaration source = statement.relation();
    Fragment place = tokens.since(mark);
    Set<String> all = Set.of("constraints", "indexes", "generated", "identity");
    Set<String> included = new HashSet<>(statement.dialect == SqlDialect.MYSQL ? all : Set.of());
    while (statement.sees("including", "excluding")) {
      boolean including = tokens.next().is("including");
      Set<String> which = tokens.accept("all") ? all : Set.of(tokens.next().keyword());
      included.removeAll(which);
      included.addAll(including ? which : Set.of());
    }
    Table model = TableDraft.table(statement, source);
    for (Field field : model.fields()) {
      boolean identity = field.identity() && included.contains("identity");
      Optional<Excerpt> value = field.generated().filter(unused -> included.contains("generated"));
      table.add(field.computed(identity, value), place);
    }
    for (DeclaredConstraint constraint : source.constraints()) {
      String suffix = constraint.body().suffix();
      if (suffix.equals("check") && included.contains("constraints")) {
        table.constraints.add(constraint);
      } else if (suffix.matches("p?key|excl") && included.contains("indexes")) {
        table.constraints.add(
            new DeclaredConstraint(
                Identifier.of(""), false, constraint.place(), constraint.body(), true, true));
      }
    }
    if (statement.dialect == SqlDialect.MYSQL) {
      table.options.putAll(model.options());
    }
  }

  private void partition() {
    inherit(List.of(statement.relation()));
    if (tokens.at("(")) {
      tokens.group(this::element);
    }
    table.bound = Optional.of(bound(statement, id));
  }

  /** Reads {@code FOR VALUES …} or {@code DEFAULT}. */
  static Excerpt bound(ScriptStatement statement, int owner) {
    int mark = statement.tokens.mark();
    if (!statement.accept("default")) {
      statement.tokens.expect("for", "values");
      while (statement.accept("in", "from", "to", "with") && statement.tokens.at("(")) {
        statement.skipParentheses();
        if (!statement.tokens.at("to")) {
          break;
        }
      }
    }
    return statement.since(mark, owner);
  }

  /** The parents' columns come first, and columns of one name merge. */
  private void inherit(List<Declaration> parents) {
    List<Field> all = new ArrayList<>();
    for (Declaration parent : parents) {
      for (Field field : TableDraft.table(statement, parent).fields()) {
        all.add(field.computed(false, field.generated()));
      }
      table.link(parent, true);
    }
    all.addAll(table.fields);
    table.fields.clear();
    for (Field field : all) {
      Optional<Field> merged = table.find(field.name());
      if (merged.isPresent()) {
        table.replace(merged.get().required(merged.get().notNull() || field.notNull()));
      } else {
        table.fields.add(field);
      }
    }
  }

  private boolean structure() {
    if (tokens.accept("inherits")) {
      inherit(tokens.group(statement::relation));
    } else if (statement.dialect.meansPostgres() && tokens.accept("partition", "by")) {
      tokens.next();
      table.partitioning = tokens.group(this::partitionKey);
    } else if (statement.accept("strict", "without rowid")) {
      keyMayBeNull = false;
    } else {
      return tokens.accept(",");
    }
    return true;
  }

  private Excerpt partitionKey() {
    int mark = tokens.mark();
    statement.skipItem(Set.of());
    return statement.since(mark, id);
  }

  /** Reads an option that says how a table is stored, if one comes next. */
  static boolean option(ScriptStatement statement, TableDraft table) {
    SqlTokens tokens = statement.tokens;
    boolean mysql = statement.dialect == SqlDialect.MYSQL;
    if (statement.sees("engine", "default", "charset", "character set", "collate")) {
      if (!mysql) {
        throw tokens.error("this option is MySQL's; use --dialect mysql");
      }
      tokens.accept("default");
      String option = statement.accept("character set") ? "charset" : tokens.next().keyword();
      tokens.accept("=");
      String value = statement.name().folded();
      switch (option) {
        case "engine" -> table.options.put(Table.ENGINE, value);
        case "charset" -> table.options.put(Table.COLLATION, "default of " + value);
        default -> table.options.put(Table.COLLATION, value);
      }
    } else if (mysql && (tokens.peek(1).is("=") || statement.sees("comment", "auto_increment"))) {
      tokens.next();
      tokens.accept("=");
      tokens.skipGroup();
    } else if (mysql && tokens.accept("partition", "by")) {
      tokens.rest();
    } else if (tokens.accept("server")) {
      table.options.put(Table.ENGINE, "foreign");
      tokens.next();
    } else if (statement.sees("with (", "options (")) {
      tokens.next();
      tokens.skipGroup();
    } else if (statement.accept("tablespace", "using", "data directory =", "index directory =")) {
      tokens.next();
    } else {
      return statement.accept(
          "without oids",
          "with system versioning",
          "on commit preserve rows",
          "on commit delete rows",
          "on commit drop");
    }
    return true;
  }

  /** Nothing keeps such a table equal to its query, so only the columns are taken. */
  private void query(List<Identifier> names) {
    if (!table.fields.isEmpty()) {
      throw tokens.unsupported("a table with both columns and a query");
    }
    Excerpt body = ViewStatements.body(statement, id);
    List<Column> selected = QueryReader.query(body.fragment(), statement.schema()).columns();
    for (int i = 0; i < selected.size(); i++) {
      Identifier name = i < names.size() ? names.get(i) : selected.get(i).name();
      SchemaObject.TypeUse type = SchemaObject.TypeUse.of(selected.get(i).type());
      int number = statement.history.newNumber();
      table.add(new Field(number, name, type, false, false, Optional.empty()), body.fragment());
    }
    String remark =
        table.original.name()
            + " is read as a table that may hold anything;"
            + " a stored query is declared with CREATE MATERIALIZED VIEW";
    table.constraints.add(DeclaredConstraint.of(body, new DeclaredConstraint.Remark(remark)));
  }
}
