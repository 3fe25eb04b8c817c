package beth.sql.script;

import beth.sql.Identifier;
import beth.sql.SqlDialect;
import beth.sql.read.Fragment;
import beth.sql.read.SqlNames;
import beth.sql.read.SqlToken;
import beth.sql.read.SqlTokens;
import beth.sql.script.Declaration.Space;
import beth.sql.script.SchemaObject.Field;
import beth.sql.script.SchemaObject.Table;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads the actions of ALTER TABLE, or of ALTER VIEW, on one relation. */
final class AlterTable {
  /** Actions that change neither the columns nor what the rows may be. */
  private static final String[] IDLE = {
    "owner to",
    "cluster on",
    "set without",
    "set logged",
    "set unlogged",
    "set tablespace",
    "set access method",
    "set (",
    "reset (",
    "replica identity",
    "enable trigger",
    "disable trigger",
    "enable replica",
    "enable always",
    "enable rule",
    "disable rule",
    "force row level",
    "no force row",
    "enable keys",
    "disable keys",
    "alter index",
    "algorithm",
    "lock",
    "options",
    "depends on"
  };

  private static final String[] IDLE_ON_COLUMN = {
    "set default",
    "drop default",
    "set statistics",
    "set storage",
    "set compression",
    "set (",
    "reset (",
    "restart",
    "set increment",
    "set start",
    "set maxvalue",
    "set minvalue",
    "set cache",
    "set cycle",
    "set no",
    "set visible",
    "options"
  };

  private final ScriptStatement statement;
  private final SqlTokens tokens;
  private final History history;
  private final boolean only;

  private AlterTable(ScriptStatement statement, boolean only) {
    this.statement = statement;
    this.tokens = statement.tokens;
    this.history = statement.history;
    this.only = only;
  }

  /** Reads from after ALTER TABLE, and says whether the statement matters. */
  static boolean read(ScriptStatement statement) {
    SqlTokens tokens = statement.tokens;
    boolean optional = statement.accept("if exists");
    AlterTable alter = new AlterTable(statement, statement.accept("only"));
    int mark = tokens.mark();
    List<Identifier> path = statement.path();
    Optional<Declaration> found = statement.history.find(Space.RELATION, path);
    if (found.isEmpty()) {
      // A script starts by undoing what an earlier run made, and alters sequences as tables.
      if (!optional && statement.sees("add", "attach", "inherit")) {
        statement.complain(statement.unknown(path, mark));
      }
      // What is renamed as a table may be an index.
      tokens.reset(mark);
      return new IndexStatements(statement).change(false);
    }
    tokens.accept("*");
    int id = found.get().id();
    do {
      Optional<Declaration> current = statement.history.get(id, statement.history.now());
      if (current.isPresent() && !alter.idle()) {
        alter.action(current.get());
      }
    } while (tokens.accept(","));
    return statement.history.changed() == statement.history.now();
  }

  private boolean idle() {
    int mark = tokens.mark();
    boolean column = statement.accept("alter column", "alter") && tokens.next().isName();
    boolean idle = column && statement.sees(IDLE_ON_COLUMN);
    tokens.reset(mark);
    if (idle
        || (statement.sees(IDLE) && !statement.sees("disable trigger all", "enable trigger all"))) {
      statement.skipItem(Set.of());
      return true;
    }
    return false;
  }

  private void action(Declaration relation) {
    int mark = tokens.mark();
    boolean bare = tokens.at("rename") && tokens.peek(2).kind() == SqlToken.Kind.END;
    if (statement.accept("rename to", "rename as") || (bare && tokens.accept("rename"))) {
      List<Identifier> path = statement.path();
      history.put(path.size() > 1 ? relation.moved(path) : relation.renamed(path.get(0)));
    } else if (statement.accept("set schema")) {
      history.put(relation.moved(List.of(tokens.name(), relation.name())));
    } else if (!(relation.definition() instanceof SchemaObject.Unreadable)) {
      statement.change(relation, () -> altered(relation));
    }
    tokens.reset(mark);
    statement.skipItem(Set.of());
  }

  private Declaration altered(Declaration relation) {
    if (statement.sees("attach partition", "detach partition")) {
      partition(relation);
      return history.get(relation.id(), history.now()).orElseThrow();
    }
    int mark = tokens.mark();
    TableDraft table = new TableDraft(statement, relation);
    boolean ofColumn = !ofTable(table);
    if (ofColumn) {
      ofColumn(table, false);
    }
    table.settlePrimaryKey(unused -> true);
    statement.accept("cascade", "restrict");
    if (!tokens.atEnd() && !tokens.at(",")) {
      throw tokens.expected("',' or ';'");
    }
    if (ofColumn && !only) {
      for (Declaration heir : history.descendants(relation, history.now())) {
        tokens.reset(mark);
        statement.change(heir, () -> inherited(heir));
      }
    }
    return table.declaration();
  }

  /** A change of a column reaches the children, but the constraints that come with it do not. */
  private Declaration inherited(Declaration heir) {
    TableDraft table = new TableDraft(statement, heir);
    if (table.bound.isEmpty() && tokens.at("drop")) {
      throw tokens.unsupported("dropping an inherited column");
    }
    ofColumn(table, true);
    return table.declaration().constrained(heir.constraints());
  }

  private void partition(Declaration parent) {
    boolean attach = tokens.next().is("attach");
    tokens.next();
    TableDraft child = new TableDraft(statement, statement.relation());
    child.bound =
        attach ? Optional.of(CreateTable.bound(statement, child.original.id())) : Optional.empty();
    child.link(parent, attach);
    if (!attach) {
      String reason = "a detached partition keeps some constraints of its parent";
      child.constraints.add(omitted(child, reason));
    }
    history.put(child.declaration());
  }

  private DeclaredConstraint omitted(TableDraft table, String reason) {
    Excerpt place = statement.whole(table.original.id());
    return DeclaredConstraint.of(place, new DeclaredConstraint.Omitted(reason));
  }

  /** Reads an action that is not about one column, if one comes next. */
  private boolean ofTable(TableDraft table) {
    ConstraintSyntax syntax = new ConstraintSyntax(statement, table.original);
    ConstraintList constraints = new ConstraintList(statement, table.constraints);
    boolean mysql = statement.dialect == SqlDialect.MYSQL;
    int mark = tokens.mark();
    if (tokens.accept("add")) {
      if (syntax.atConstraint()) {
        add(table, syntax);
      } else if (mysql && statement.sees("(", "column (")) {
        tokens.accept("column");
        ColumnSyntax columns = new ColumnSyntax(statement, table);
        tokens
            .group(() -> columns.inTable(columns.definition(history.newNumber())))
            .forEach(field -> table.add(field, statement.fragment));
      } else if (!new ColumnSyntax(statement, table).skipIndex()) {
        tokens.reset(mark);
      }
    } else if (statement.accept("drop primary key")) {
      table.constraints.removeIf(DeclaredConstraint::primary);
    } else if (statement.accept("drop constraint", "drop foreign key", "drop check")
        || (mysql && statement.accept("drop index", "drop key"))) {
      String word = tokens.peek(-2).is("foreign") ? "foreign" : tokens.peek(-1).keyword();
      statement.accept("if exists");
      for (Excerpt column : constraints.drop(tokens.name(), word)) {
        column.name(statement.dialect).flatMap(table::find).ifPresent(f -> loosen(table, f));
      }
    } else if (statement.accept("rename constraint")
        || (mysql && statement.accept("rename index", "rename key"))) {
      Identifier old = tokens.name();
      tokens.expect("to");
      constraints.rename(old, tokens.name());
    } else if (statement.accept("validate constraint")) {
      constraints.enforce(tokens.name(), true);
    } else if (statement.accept("alter constraint", "alter check")) {
      Identifier name = tokens.name();
      statement.skipItem(Set.of("enforced"));
      if (tokens.accept("enforced")) {
        constraints.enforce(name, !tokens.peek(-2).is("not"));
      }
    } else if (statement.accept("enable row level security")) {
      table.options.put(Table.ROW_SECURITY, "");
      String text = "the answer is for a role that row security on " + table.original.name();
      DeclaredConstraint.Body remark = new DeclaredConstraint.Remark(text + " does not restrict");
      Identifier name = new Identifier(Table.ROW_SECURITY, true);
      table.constraints.add(
          DeclaredConstraint.of(statement.whole(table.original.id()), remark).called(name));
    } else if (statement.accept("disable row level security")) {
      table.options.remove(Table.ROW_SECURITY);
      table.constraints.removeIf(remark -> remark.name().text().equals(Table.ROW_SECURITY));
    } else if (statement.accept("disable trigger all")) {
      table.options.put(Table.NO_TRIGGERS, "");
    } else if (statement.accept("enable trigger all")) {
      table.options.remove(Table.NO_TRIGGERS);
    } else if (statement.accept("inherit", "no inherit")) {
      boolean linked = !tokens.peek(-2).is("no");
      table.link(statement.relation(), linked);
    } else {
      while (!statement.atItemEnd() && CreateTable.option(statement, table)) {
        // Rows that were stored under an engine without foreign keys stay when it changes.
        if (!table.original.table().orElseThrow().engine().equals("innodb")) {
          table.constraints.removeIf(constraint -> constraint.body().suffix().equals("fkey"));
        }
      }
    }
    return tokens.mark() > mark;
  }

  private static void loosen(TableDraft table, Field field) {
    table.replace(field.required(false));
  }

  private void add(TableDraft table, ConstraintSyntax syntax) {
    Optional<Identifier> name = syntax.name();
    if (!statement.sees("primary key using index", "unique using index")) {
      table.constraints.add(syntax.read(name, Optional.empty(), only && !table.children.isEmpty()));
      return;
    }
    boolean primary = tokens.at("primary");
    statement.accept("primary key using index", "unique using index");
    Identifier index = tokens.name();
    statement.skipItem(Set.of());
    table.constraints.replaceAll(
        old ->
            SqlNames.matches(statement.dialect, old.name(), index)
                    && old.body() instanceof DeclaredConstraint.KeyBody key
                ? old.called(name.orElse(index))
                    .saying(
                        new DeclaredConstraint.KeyBody(
                            primary, key.keys(), key.nullsDistinct(), key.where()))
                : old);
  }

  private void ofColumn(TableDraft table, boolean heir) {
    ColumnSyntax columns = new ColumnSyntax(statement, table);
    if (!statement.sees("add", "drop", "rename", "alter", "modify", "change")) {
      throw tokens.unsupported("this action of ALTER TABLE");
    }
    String verb = tokens.next().keyword();
    tokens.accept("column");
    boolean optional = statement.accept("if exists", "if not exists") || heir;
    int mark = tokens.mark();
    Identifier name = tokens.name();
    Fragment place = tokens.since(mark);
    if (optional && table.find(name).isPresent() == verb.equals("add")) {
      statement.skipItem(Set.of());
      return;
    }
    switch (verb) {
      case "add" -> {
        tokens.reset(mark);
        Field field = columns.inTable(columns.definition(history.newNumber()));
        table.add(field, place);
        position(table, field);
      }
      case "drop" -> {
        Field gone = table.field(name, place);
        // MySQL keeps what is left of a key.
        table.constraints.removeIf(
            key ->
                key.primary()
                    && isPart(table, gone, key)
                    && (statement.dialect != SqlDialect.MYSQL || key.body().clauses().size() == 1));
        table.fields.remove(gone);
        history.noteDrop();
      }
      case "rename" -> {
        tokens.expect("to");
        table.replace(table.field(name, place).named(tokens.name()));
      }
      case "alter" -> table.replace(column(table.field(name, place), columns));
      default -> {
        Field old = table.field(name, place);
        tokens.reset(verb.equals("modify") ? mark : tokens.mark());
        Field field = columns.inTable(columns.definition(old.id()));
        table.replace(field.required(field.notNull() || inPrimaryKey(table, old)));
        position(table, table.field(field.name(), place));
      }
    }
  }

  private boolean inPrimaryKey(TableDraft table, Field field) {
    return table.constraints.stream().anyMatch(key -> key.primary() && isPart(table, field, key));
  }

  private static boolean isPart(TableDraft table, Field field, DeclaredConstraint key) {
    return key.body().clauses().stream()
        .flatMap(part -> table.current(part).stream())
        .anyMatch(part -> part.id() == field.id());
  }

  private void position(TableDraft table, Field field) {
    if (statement.accept("first", "after")) {
      table.fields.remove(field);
      int mark = tokens.mark();
      int index =
          tokens.peek(-1).is("first")
              ? 0
              : table.fields.indexOf(table.field(tokens.name(), tokens.since(mark))) + 1;
      table.fields.add(index, field);
    }
  }

  private Field column(Field field, ColumnSyntax columns) {
    if (statement.accept("set not null", "drop not null")) {
      return field.required(tokens.peek(-3).is("set"));
    } else if (statement.accept("type", "set data type")) {
      SchemaObject.TypeUse type = statement.type();
      Field typed = field.typed(tokens.at("collate") ? type.collated(columns.collation()) : type);
      if (tokens.at("using")) {
        statement.skipItem(Set.of());
      }
      return typed;
    } else if (statement.accept("add generated", "set generated")) {
      boolean always = tokens.at("always");
      statement.skipItem(Set.of());
      return field.computed(always, Optional.empty());
    } else if (statement.accept("drop identity", "drop expression")) {
      statement.accept("if exists");
      return field.computed(false, Optional.empty());
    }
    throw tokens.unsupported("this change to a column");
  }
}
