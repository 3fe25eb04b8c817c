package beth.rewrite;

import beth.sql.Column;
import beth.sql.Identifier;
import beth.sql.Relation;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.read.Schema;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** A schema whose relations are replaced as they are looked up. */
record ChangedSchema(Schema declared, UnaryOperator<Relation> change) implements Schema {
  @Override
  public Optional<Relation> relation(List<Identifier> path) {
    return declared.relation(path).map(change);
  }

  @Override
  public SqlDialect dialect() {
    return declared.dialect();
  }

  @Override
  public List<String> relationNames() {
    return declared.relationNames();
  }

  @Override
  public boolean hasChildren(Relation relation) {
    return declared.hasChildren(relation);
  }

  @Override
  public List<Column> primaryKey(Relation table) {
    return declared.primaryKey(table);
  }

  @Override
  public Optional<SqlType> type(List<Identifier> path) {
    return declared.type(path);
  }

  @Override
  public Optional<SqlType.Collation> collation(List<Identifier> path) {
    return declared.collation(path);
  }

  @Override
  public List<DeclaredFunction> functions(List<Identifier> path) {
    return declared.functions(path);
  }
}
