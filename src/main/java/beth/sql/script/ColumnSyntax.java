package beth.sql.script;

import beth.sql.Identifier;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.read.Fragment;
import beth.sql.read.SqlToken;
import beth.sql.read.SqlTokens;
import beth.sql.read.TypeNames;
import beth.sql.script.SchemaObject.Field;
import beth.sql.script.SchemaObject.Table;
import beth.sql.script.SchemaObject.TypeUse;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads the definition of a column, and adds the constraints in it to its table. */
final class ColumnSyntax {
  /** The words that end a type or a default. */
  static final Set<String> OPTIONS =
      Set.of(
          """
          constraint not null primary unique references check default collate generated as
          autoincrement auto_increment comment on first after invisible"""
              .split("\\s+"));

  private final ScriptStatement statement;
  private final SqlTokens tokens;
  private final TableDraft table;
  private final ConstraintSyntax constraints;

  /** The columns that SQLite takes for the row's number if they are the primary key. */
  private final Set<Integer> rowNumbers = new HashSet<>();

  ColumnSyntax(ScriptStatement statement, TableDraft table) {
    this.statement = statement;
    this.tokens = statement.tokens;
    this.table = table;
    this.constraints = new ConstraintSyntax(statement, table.original);
  }

  boolean mayNumberRows(Field field) {
    return rowNumbers.contains(field.id());
  }

  Field definition(int id) {
    int mark = tokens.mark();
    Identifier name = statement.name();
    Excerpt column = statement.since(mark, table.original.id());
    boolean sqlite = statement.dialect == SqlDialect.SQLITE;
    boolean serial = !sqlite && tokens.peek().keyword().matches("(small|big)?serial[248]?");
    int start = tokens.mark();
    TypeUse type;
    if (sqlite) {
      type = sqliteType();
      if (tokens.mark() == start + 1 && tokens.peek(-1).text().equalsIgnoreCase("integer")) {
        rowNumbers.add(id);
      }
    } else if (!statement.atItemEnd() && !OPTIONS.contains(tokens.peek().keyword())) {
      type = statement.type();
    } else {
      throw Diagnostics.error(column.fragment(), "expected a type after '" + name + "'");
    }
    return options(new Field(id, name, type, serial, false, Optional.empty()), column);
  }

  /** Reads what follows the type. */
  Field options(Field plain, Excerpt column) {
    Field field = plain;
    while (!statement.atItemEnd() && !statement.sees("first", "after")) {
      Optional<Identifier> name = constraints.name();
      if (tokens.accept("not", "null")) {
        field = field.required(true);
        name.ifPresent(given -> table.constraints.add(notNull(given, column)));
      } else if (statement.sees("generated", "as")) {
        field = generated(field);
      } else if (statement.sees("collate", "character set", "charset", "binary")) {
        field = field.typed(field.type().collated(collation()));
      } else if (statement.accept("default", "on update")) {
        skipValue();
      } else if (tokens.accept("auto_increment")) {
        field = field.required(field.notNull() || statement.dialect == SqlDialect.MYSQL);
      } else if (tokens.accept("desc")) {
        rowNumbers.remove(field.id());
      } else if (statement.accept(
          "comment",
          "compressed =",
          "on conflict",
          "storage",
          "compression",
          "column_format",
          "srid")) {
        tokens.next();
      } else if (tokens.accept("options")) {
        statement.skipParentheses();
      } else if (tokens.at("invisible")) {
        throw tokens.unsupported("an invisible column");
      } else if (!statement.accept("null", "autoincrement", "asc", "visible", "compressed")
          && !statement.atItemEnd()) {
        table.constraints.add(constraints.read(name, Optional.of(column), false));
      }
    }
    return field;
  }

  private void skipValue() {
    int cases = 0;
    do {
      cases += tokens.at("case") ? 1 : tokens.at("end") ? -1 : 0;
      tokens.skipGroup();
    } while (!statement.atItemEnd()
        && (cases > 0 || !OPTIONS.contains(tokens.peek().keyword()) || tokens.peek(-1).is("::")));
  }

  /** In SQLite any words make a type, and their letters decide what it is. */
  private TypeUse sqliteType() {
    List<String> words = new ArrayList<>();
    while ((tokens.peek().isName() || tokens.peek().kind() == SqlToken.Kind.STRING)
        && !OPTIONS.contains(tokens.peek().keyword())) {
      words.add(tokens.next().text().replaceAll("\\W|^\\d|^$", "_"));
    }
    statement.skipParentheses();
    String name = words.isEmpty() ? "blob" : String.join("_", words);
    SqlTokens type = SqlTokens.of(Fragment.of(statement.fragment.file(), name), statement.dialect);
    return TypeUse.of(TypeNames.read(type, statement.schema()));
  }

  /** A named NOT NULL can be dropped by its name in some versions of PostgreSQL. */
  private static DeclaredConstraint notNull(Identifier name, Excerpt column) {
    return DeclaredConstraint.of(column, new DeclaredConstraint.Remark("")).called(name);
  }

  private Field generated(Field field) {
    boolean always = tokens.accept("generated", "always");
    statement.accept("generated by default");
    tokens.expect("as");
    if (tokens.accept("identity")) {
      statement.skipParentheses();
      return field.required(true).computed(always, Optional.empty());
    }
    Excerpt expression = statement.enclosed(table.original.id());
    statement.accept("stored", "virtual", "persistent");
    return field.computed(false, Optional.of(expression));
  }

  /** A character set brings a collation, of which only that is known. */
  SqlType.Collation collation() {
    if (tokens.accept("collate")) {
      return TypeNames.collation(statement.path(), statement.schema());
    }
    statement.accept("character set", "charset");
    return new SqlType.Collation("default of " + statement.name().folded(), false, false);
  }

  /** Gives a string without a collation of its own that of its table, which MySQL has. */
  Field inTable(Field field) {
    String name = table.options.get(Table.COLLATION);
    if (name == null || !field.type().type().isString() || field.type().collation().isPresent()) {
      return field;
    }
    List<Identifier> path = List.of(Identifier.of(name));
    return field.typed(field.type().collated(TypeNames.collation(path, statement.schema())));
  }

  /** Passes one of MySQL's indexes that constrain nothing, if one comes next. */
  boolean skipIndex() {
    boolean index = statement.sees("key", "index", "fulltext", "spatial", "period for");
    if (index && statement.dialect != SqlDialect.MYSQL) {
      // A column may be called key, but no type has a name for its argument.
      int open = tokens.peek(1).is("(") ? 1 : 2;
      if (tokens.peek(open).is("(") && tokens.peek(open + 1).isName() && !isExtensionType(open)) {
        throw tokens.error("an index inside a table is MySQL's; use --dialect mysql");
      }
      return false;
    } else if (index) {
      statement.skipItem(Set.of());
    }
    return index;
  }

  private boolean isExtensionType(int open) {
    return open == 2 && tokens.peek(1).keyword().matches("geometry|geography|check|struct");
  }
}
