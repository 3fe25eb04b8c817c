package beth.sql.script;

import beth.sql.Identifier;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.read.SqlNames;
import beth.sql.read.SqlToken;
import beth.sql.read.SqlTokens;
import beth.sql.read.TypeNames;
import beth.sql.script.Declaration.Space;
import beth.sql.script.SchemaObject.TypeUse;
import beth.sql.script.SchemaObject.UserType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Reads the statements that declare enums, domains, other types and collations. */
final class TypeStatements {
  private final ScriptStatement statement;
  private final SqlTokens tokens;
  private final History history;

  TypeStatements(ScriptStatement statement) {
    this.statement = statement;
    this.tokens = statement.tokens;
    this.history = statement.history;
  }

  private void declare(Space space, UnaryOperator<Declaration> reading) {
    boolean ifNew = statement.accept("if not exists");
    UserType unknown = new UserType(TypeUse.of(SqlType.UNKNOWN), false);
    Declaration created = history.create(space, tokens.path(), unknown);
    Optional<Declaration> old = history.find(space, created.path());
    if (old.isEmpty() || !ifNew) {
      old.ifPresent(history::drop);
      statement.change(created, () -> reading.apply(created));
    }
  }

  void type() {
    declare(Space.TYPE, created -> created.defined(new UserType(definition(created), false)));
  }

  private TypeUse definition(Declaration created) {
    String name = SqlNames.spell(statement.dialect, created.path());
    if (statement.accept("as enum")) {
      List<String> labels = tokens.accept("(", ")") ? List.of() : tokens.group(this::label);
      statement.expectEnd();
      return enumeration(created, labels);
    } else if (statement.dialect == SqlDialect.DUCKDB && tokens.accept("as")) {
      return statement.type();
    }
    // The fields of a row, or the functions of a base type, may have no equality.
    boolean comparable = statement.sees("as range");
    return TypeUse.of(
        SqlType.of(comparable ? SqlType.Kind.OTHER : SqlType.Kind.INCOMPARABLE, name));
  }

  private TypeUse enumeration(Declaration type, List<String> labels) {
    List<Identifier> path = type.path();
    boolean plain = path.size() == 2 && path.get(0).equals(history.defaultSchema());
    String name = SqlNames.spell(statement.dialect, plain ? path.subList(1, 2) : path);
    return TypeUse.of(
        new SqlType(
            SqlType.Kind.ENUM,
            name,
            SqlType.FREE,
            SqlType.FREE,
            SqlType.Collation.DEFAULT,
            labels));
  }

  private String label() {
    if (tokens.peek().kind() != SqlToken.Kind.STRING) {
      throw tokens.expected("a label in quotes");
    }
    return tokens.next().text();
  }

  /** A domain is declared much as a column is. */
  void domain() {
    declare(
        Space.TYPE,
        created -> {
          tokens.accept("as");
          TableDraft draft = new TableDraft(statement, created.defined(SchemaObject.Table.EMPTY));
          SchemaObject.Field value =
              new SchemaObject.Field(
                  0, Identifier.of("value"), statement.type(), false, false, Optional.empty());
          Excerpt place = statement.whole(created.id());
          value = new ColumnSyntax(statement, draft).options(value, place);
          statement.expectEnd();
          return created
              .defined(new UserType(value.type(), value.notNull()))
              .constrained(draft.constraints);
        });
  }

  /** Reads from after ALTER TYPE or ALTER DOMAIN, and says whether the statement matters. */
  boolean alter() {
    Optional<Declaration> found = history.find(Space.TYPE, tokens.path());
    if (found.isEmpty()
        || !(found.get().definition() instanceof UserType type)
        || statement.sees("owner to", "set default", "drop default", "set (")) {
      return false;
    }
    statement.change(found.get(), () -> altered(found.get(), type));
    return true;
  }

  private Declaration altered(Declaration old, UserType type) {
    List<String> labels = new ArrayList<>(type.base().type().labels());
    List<DeclaredConstraint> constraints = new ArrayList<>(old.constraints());
    ConstraintList list = new ConstraintList(statement, constraints);
    Declaration named = old;
    boolean notNull = type.notNull();
    if (statement.accept("rename to")) {
      named = old.renamed(tokens.name());
    } else if (statement.accept("set schema")) {
      named = old.moved(List.of(tokens.name(), old.name()));
    } else if (statement.accept("add value")) {
      addLabel(labels);
    } else if (statement.accept("set not null", "drop not null")) {
      notNull = tokens.peek(-3).is("set");
    } else if (statement.accept("drop constraint")) {
      statement.accept("if exists");
      notNull &= list.drop(tokens.name(), "constraint").isEmpty();
      statement.accept("cascade", "restrict");
    } else if (statement.accept("validate constraint")) {
      list.enforce(tokens.name(), true);
    } else if (statement.sees("add constraint", "add check") && tokens.accept("add")) {
      ConstraintSyntax syntax = new ConstraintSyntax(statement, old);
      constraints.add(syntax.read(syntax.name(), Optional.empty(), false));
    } else {
      throw tokens.unsupported("this change to a type");
    }
    statement.expectEnd();
    boolean isEnum =
        type.base().declared().isEmpty() && type.base().type().kind() == SqlType.Kind.ENUM;
    TypeUse base = isEnum ? enumeration(named, labels) : type.base();
    return named.defined(new UserType(base, notNull)).constrained(constraints);
  }

  private void addLabel(List<String> labels) {
    statement.accept("if not exists");
    String label = label();
    int index = labels.size();
    if (statement.accept("before", "after")) {
      int shift = tokens.peek(-1).is("after") ? 1 : 0;
      if (!labels.contains(tokens.peek().text())) {
        throw tokens.error("the type has no such label");
      }
      index = labels.indexOf(label()) + shift;
    }
    if (!labels.contains(label)) {
      labels.add(index, label);
    }
  }

  void collation() {
    declare(
        Space.COLLATION,
        created -> {
          boolean deterministic = true;
          if (tokens.accept("from")) {
            deterministic = TypeNames.collation(tokens.path(), statement.schema()).deterministic();
          }
          while (!tokens.atEnd()) {
            if (tokens.next().text().equalsIgnoreCase("deterministic") && tokens.accept("=")) {
              deterministic = tokens.next().text().matches("(?i)true|on|1");
            }
          }
          String name = SqlNames.key(statement.dialect, created.name());
          return created.defined(
              new SchemaObject.UserCollation(new SqlType.Collation(name, deterministic, false)));
        });
  }
}
