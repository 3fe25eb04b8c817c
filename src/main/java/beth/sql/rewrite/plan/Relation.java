package beth.sql.rewrite.plan;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** A table or a view, compared by identity. */
public final class Relation {
  private final List<Identifier> path;
  private final List<Attribute> columns;
  private final Optional<Plan> definition;
  private final boolean materialized;

  private Relation(
      List<Identifier> path,
      List<Attribute> columns,
      Optional<Plan> definition,
      boolean materialized) {
    this.path = List.copyOf(path);
    this.columns = List.copyOf(columns);
    this.definition = definition;
    this.materialized = materialized;
  }

  public static Relation table(List<Identifier> path, List<Attribute> columns) {
    return new Relation(path, columns, Optional.empty(), false);
  }

  public static Relation view(List<Identifier> path, Plan definition, boolean materialized) {
    return new Relation(path, definition.columns(), Optional.of(definition), materialized);
  }

  /** The name without its schema. No two relations share one. */
  public Identifier name() {
    return path.get(path.size() - 1);
  }

  /** Whether a reference names this relation. A schema counts only where both give one. */
  public boolean isNamedBy(List<Identifier> reference) {
    for (int i = 1; i <= Math.min(path.size(), reference.size()); i++) {
      if (!path.get(path.size() - i).matches(reference.get(reference.size() - i))) {
        return false;
      }
    }
    return true;
  }

  /** The whole name as SQL text. */
  public String sql() {
    return path.stream().map(Identifier::sql).collect(Collectors.joining("."));
  }

  public List<Attribute> columns() {
    return columns;
  }

  public Optional<Attribute> column(Identifier name) {
    return columns.stream().filter(column -> column.name().matches(name)).findFirst();
  }

  /** The query of a view. A table has none. */
  public Optional<Plan> definition() {
    return definition;
  }

  public boolean isTable() {
    return definition.isEmpty();
  }

  public boolean isMaterialized() {
    return materialized;
  }

  @Override
  public String toString() {
    return name().text();
  }
}
