package beth.sql.script;

import beth.sql.Identifier;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.read.Fragment;
import beth.sql.read.Schema;
import beth.sql.read.SqlNames;
import beth.syntax.Diagnostic;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a name has been declared to be. Declarations refer to each other by number. */
sealed interface SchemaObject {
  /**
   * A table.
   *
   * @param parents those that it inherits from, or the one that it is a partition of
   * @param children the reverse, which may include some that have since been dropped
   * @param bound what follows the parent's name in the declaration of a partition
   * @param partitioning the keys by which its rows are spread over partitions, if they are
   * @param options by the names below
   */
  record Table(
      List<Field> fields,
      List<Integer> parents,
      List<Integer> children,
      Optional<Excerpt> bound,
      List<Excerpt> partitioning,
      Map<String, String> options)
      implements SchemaObject {
    static final String ENGINE = "engine";
    static final String COLLATION = "collation";
    static final String NO_TRIGGERS = "no triggers";
    static final String ROW_SECURITY = "row security";
    static final Table EMPTY =
        new Table(List.of(), List.of(), List.of(), Optional.empty(), List.of(), Map.of());

    /** Only MySQL has a choice of engines, and no other engine enforces more than this default. */
    String engine() {
      return options.getOrDefault(ENGINE, "innodb");
    }

    /** Whether the rows are stored here, so that its constraints are checked. */
    boolean local() {
      return !engine().matches("foreign|federated|mrg_myisam|merge|connect|spider");
    }

    Optional<Field> field(SqlDialect dialect, Identifier name) {
      return SqlNames.find(dialect, name, fields, Field::name).stream().findFirst();
    }
  }

  /**
   * A column of a table.
   *
   * @param id stays the same when it is renamed
   * @param identity whether it is GENERATED ALWAYS AS IDENTITY
   */
  record Field(
      int id,
      Identifier name,
      TypeUse type,
      boolean notNull,
      boolean identity,
      Optional<Excerpt> generated) {
    Field named(Identifier other) {
      return new Field(id, other, type, notNull, identity, generated);
    }

    Field typed(TypeUse other) {
      return new Field(id, name, other, notNull, identity, generated);
    }

    Field required(boolean required) {
      return new Field(id, name, type, required, identity, generated);
    }

    Field computed(boolean always, Optional<Excerpt> expression) {
      return new Field(id, name, type, notNull, always, expression);
    }
  }

  /**
   * A type as a column or a domain names it.
   *
   * @param declared the user's type that it is, which may yet be altered
   */
  record TypeUse(SqlType type, Optional<Integer> declared, Optional<SqlType.Collation> collation) {
    static TypeUse of(SqlType type) {
      return new TypeUse(type, Optional.empty(), Optional.empty());
    }

    TypeUse collated(SqlType.Collation other) {
      return new TypeUse(type, declared, Optional.of(other));
    }
  }

  /** A view, with the names that its column list gives. */
  record View(boolean materialized, List<Identifier> names, Excerpt body) implements SchemaObject {}

  /** An enum, a domain or a composite type. */
  record UserType(TypeUse base, boolean notNull) implements SchemaObject {}

  /** A collation. */
  record UserCollation(SqlType.Collation collation) implements SchemaObject {}

  /** A function or an aggregate. */
  record UserFunction(Schema.DeclaredFunction function) implements SchemaObject {}

  /** An operator, with the types of its operands. */
  record UserOperator(String symbol, List<SqlType> operands, Fragment place)
      implements SchemaObject {}

  /** An index. If it is unique, its relation has a constraint of the same name. */
  record Index(int relation) implements SchemaObject {}

  /** A database that the script creates, and that is therefore not the one that it started in. */
  record UserDatabase() implements SchemaObject {}

  /**
   * Code that is not read, such as a DO block, and that may declare anything about what it names.
   */
  record Procedural(Diagnostic reason, Optional<Excerpt> code) implements SchemaObject {}

  /**
   * Something that was not understood, which is a fault only of what uses it.
   *
   * @param materialized whether it is a materialized view
   */
  record Unreadable(RuntimeException failure, Excerpt statement, boolean materialized)
      implements SchemaObject {}
}
