package beth.rewrite;

import beth.sql.Catalog;
import beth.sql.Column;
import beth.sql.Identifier;
import beth.sql.Relation;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.read.Schema;
import java.util.List;
import java.util.Optional;

/** A schema in which a catalog's relations replace those of the same names. */
record ChangedSchema(Schema declared, Catalog changed) implements Schema {
  @Override
  public Optional<Relation> relation(List<Identifier> path) {
    return declared
        .relation(path)
        .map(
            old ->
                changed.relations().stream()
                    .filter(other -> other.path().equals(old.path()))
                    .findFirst()
                    .orElse(old));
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
