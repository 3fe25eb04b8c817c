package beth.sql.script;

import beth.sql.Identifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A named thing, as it stands at some moment.
 *
 * @param id stays the same when it is altered or renamed
 * @param path with its schema
 * @param origin the statement that created it
 * @param constraints of a table, a materialized view or a domain
 */
record Declaration(
    int id,
    Space space,
    String database,
    List<Identifier> path,
    Excerpt origin,
    SchemaObject definition,
    List<DeclaredConstraint> constraints) {
  /** The sorts of thing whose names do not clash. */
  enum Space {
    RELATION,
    INDEX,
    TYPE,
    COLLATION,
    FUNCTION,
    OPERATOR,
    DATABASE,
    PROCEDURAL
  }

  Declaration {
    constraints = List.copyOf(constraints);
  }

  Identifier name() {
    return path.get(path.size() - 1);
  }

  Optional<SchemaObject.Table> table() {
    return definition instanceof SchemaObject.Table table ? Optional.of(table) : Optional.empty();
  }

  /** The columns, if it is a table. */
  List<SchemaObject.Field> fields() {
    return table().map(SchemaObject.Table::fields).orElse(List.of());
  }

  Declaration defined(SchemaObject other) {
    return new Declaration(id, space, database, path, origin, other, constraints);
  }

  Declaration constrained(List<DeclaredConstraint> others) {
    return new Declaration(id, space, database, path, origin, definition, others);
  }

  Declaration with(DeclaredConstraint another) {
    return constrained(Stream.concat(constraints.stream(), Stream.of(another)).toList());
  }

  Declaration moved(List<Identifier> other) {
    return new Declaration(id, space, database, other, origin, definition, constraints);
  }

  Declaration renamed(Identifier other) {
    List<Identifier> renamed = new ArrayList<>(path);
    renamed.set(path.size() - 1, other);
    return moved(renamed);
  }
}
