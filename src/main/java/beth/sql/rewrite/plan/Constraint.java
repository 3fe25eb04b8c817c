package beth.sql.rewrite.plan;

import java.util.List;

/** What every state of a table satisfies. A primary key is UNIQUE and NOT NULL. */
public sealed interface Constraint {
  Relation table();

  /** The constraint as a clause of ALTER TABLE. */
  String clause();

  /** The statement that would add the constraint. */
  default String sql() {
    return "alter table " + table().sql() + " " + clause() + ";";
  }

  /** The column holds no NULL. */
  record NotNull(Relation table, Attribute column) implements Constraint {
    @Override
    public String clause() {
      return "alter column " + column.name().sql() + " set not null";
    }
  }

  /** No two rows agree on these columns, unless one of the columns is NULL. */
  record Unique(Relation table, List<Attribute> columns) implements Constraint {
    @Override
    public String clause() {
      return "add unique " + Identifier.list(columns);
    }
  }

  /** Each row has a parent, unless one of the columns is NULL. */
  record ForeignKey(Relation table, List<Attribute> columns, Relation parent, List<Attribute> key)
      implements Constraint {
    @Override
    public String clause() {
      return "add foreign key %s references %s %s"
          .formatted(Identifier.list(columns), parent.sql(), Identifier.list(key));
    }
  }

  /** A condition on the table's own columns is false for no row. */
  record Check(Relation table, Predicate condition, String clause) implements Constraint {}
}
