package beth.sql;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A table or a view. Relations are compared by identity. */
public final class Relation {
  private final List<Identifier> path;
  private final Kind kind;
  private final List<Column> columns;
  private final Set<Column> identities;
  private final Map<Column, Scalar> generated;
  private final @Nullable Plan definition;

  /** Whether the rows are stored, and whether they are defined. */
  public enum Kind {
    TABLE,
    VIEW,
    MATERIALIZED_VIEW
  }

  private Relation(
      List<Identifier> path,
      Kind kind,
      List<Column> columns,
      Set<Column> identities,
      Map<Column, Scalar> generated,
      @Nullable Plan definition) {
    this.path = List.copyOf(path);
    this.kind = kind;
    this.columns = List.copyOf(columns);
    this.identities = Set.copyOf(identities);
    this.generated = Collections.unmodifiableMap(new LinkedHashMap<>(generated));
    this.definition = definition;
  }

  /** A table. See {@link #identities} and {@link #generated}. */
  public static Relation table(
      List<Identifier> path,
      List<Column> columns,
      Set<Column> identities,
      Map<Column, Scalar> generated) {
    return new Relation(path, Kind.TABLE, columns, identities, generated, null);
  }

  /** A view, whose columns match those of its definition by position. */
  public static Relation view(
      List<Identifier> path, boolean materialized, List<Column> columns, Plan definition) {
    Kind kind = materialized ? Kind.MATERIALIZED_VIEW : Kind.VIEW;
    return new Relation(path, kind, columns, Set.of(), Map.of(), definition);
  }

  /** The name as a query must write it: with its schema, unless that is the default one. */
  public List<Identifier> path() {
    return path;
  }

  public Identifier name() {
    return path.get(path.size() - 1);
  }

  public Kind kind() {
    return kind;
  }

  public List<Column> columns() {
    return columns;
  }

  /** The columns that are {@code GENERATED ALWAYS AS IDENTITY}, which an INSERT must override. */
  public Set<Column> identities() {
    return identities;
  }

  /** The columns that are computed from the others, and that an INSERT must leave out. */
  public Map<Column, Scalar> generated() {
    return generated;
  }

  /** Empty for a table. A definition reads no column from outside. */
  public Optional<Plan> definition() {
    return Optional.ofNullable(definition);
  }

  /** The path without quotes, as messages and JSON give it. */
  @Override
  public String toString() {
    return path.stream().map(Identifier::text).collect(Collectors.joining("."));
  }
}
