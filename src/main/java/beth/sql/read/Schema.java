package beth.sql.read;

import beth.sql.Column;
import beth.sql.Identifier;
import beth.sql.Relation;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import java.util.List;
import java.util.Optional;

/**
 * What has been declared where a query stands. Paths are as the query writes them. A look-up of
 * something that was declared but not understood throws {@link beth.sql.UnsupportedSql}.
 */
public interface Schema {
  SqlDialect dialect();

  Optional<Relation> relation(List<Identifier> path);

  /** For the suggestion in a message. */
  List<String> relationNames();

  /** The columns of a table's primary key, or none. */
  List<Column> primaryKey(Relation table);

  /** Whether other tables inherit from a relation, or are its partitions. */
  boolean hasChildren(Relation relation);

  /** A declared type. A domain is its base type. */
  Optional<SqlType> type(List<Identifier> path);

  /** A declared collation. */
  Optional<SqlType.Collation> collation(List<Identifier> path);

  /** Every declared function and aggregate of this name. */
  List<DeclaredFunction> functions(List<Identifier> path);

  /** What a function does with rows, and what its result depends on. */
  enum Behaviour {
    IMMUTABLE,
    STABLE,
    VOLATILE,
    AGGREGATE,
    WINDOW,
    SET_RETURNING
  }

  /**
   * A function of the user's.
   *
   * @param strict whether it gives NULL for any NULL argument
   * @param parameters the types of the first parameters, as far as they are known
   */
  record DeclaredFunction(
      Behaviour behaviour, SqlType result, boolean strict, List<SqlType> parameters) {}
}
