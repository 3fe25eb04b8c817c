package beth.sql;

import beth.syntax.Diagnostic;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What the statements above a query declare. */
public final class Catalog {
  private final SqlDialect dialect;
  private final List<Relation> relations;
  private final Map<Relation, List<Constraint>> constraints = new LinkedHashMap<>();
  private final List<Omission> omissions;
  private final List<Unvalidated> unvalidated;

  /**
   * A view or a constraint that was not understood. Rewritings hold without it, but a
   * counterexample might not.
   *
   * @param view whether it is a materialized view, rather than a constraint
   * @param tables the tables that it may depend on
   */
  public record Omission(Diagnostic reason, boolean view, Set<Relation> tables) {}

  /**
   * A constraint that is {@code NOT VALID}: old rows may break it, but no {@code INSERT} may.
   *
   * @param parts a check that always fails, if it was not understood
   */
  public record Unvalidated(Identifier name, Relation table, List<Constraint> parts) {}

  public Catalog(
      SqlDialect dialect,
      List<Relation> relations,
      List<Constraint> constraints,
      List<Omission> omissions) {
    this(dialect, relations, constraints, omissions, List.of());
  }

  public Catalog(
      SqlDialect dialect,
      List<Relation> relations,
      List<Constraint> constraints,
      List<Omission> omissions,
      List<Unvalidated> unvalidated) {
    this.unvalidated = List.copyOf(unvalidated);
    this.dialect = dialect;
    this.relations = List.copyOf(relations);
    this.omissions = List.copyOf(omissions);
    for (Constraint constraint : constraints) {
      this.constraints
          .computeIfAbsent(constraint.relation(), unused -> new ArrayList<>())
          .add(constraint);
    }
  }

  public SqlDialect dialect() {
    return dialect;
  }

  /** In order of declaration. */
  public List<Relation> relations() {
    return relations;
  }

  public List<Unvalidated> unvalidated() {
    return unvalidated;
  }

  public List<Omission> omissions() {
    return omissions;
  }

  public List<Constraint> constraints(Relation relation) {
    return Collections.unmodifiableList(constraints.getOrDefault(relation, List.of()));
  }

  public <T extends Constraint> List<T> constraints(Relation relation, Class<T> kind) {
    return constraints(relation).stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  /** Whether a constraint says that a column of a table is never NULL. */
  public boolean notNull(Relation table, Column column) {
    return constraints(table).contains(new Constraint.NotNull(table, column));
  }

  /** This catalog with further constraints. */
  public Catalog with(List<Constraint> more) {
    List<Constraint> all = new ArrayList<>();
    constraints.values().forEach(all::addAll);
    all.addAll(more);
    return new Catalog(dialect, relations, all, omissions, unvalidated);
  }
}
