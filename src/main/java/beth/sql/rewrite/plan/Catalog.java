package beth.sql.rewrite.plan;

import java.util.ArrayList;
import java.util.List;

/** The tables, views and constraints declared up to some point of a file, in order. */
public record Catalog(List<Relation> relations, List<Constraint> constraints) {
  public Catalog {
    relations = List.copyOf(relations);
    constraints = List.copyOf(constraints);
  }

  public List<Relation> tables() {
    return relations.stream().filter(Relation::isTable).toList();
  }

  /** The constraints of one sort on a table. */
  public <C extends Constraint> List<C> on(Relation table, Class<C> sort) {
    return constraints.stream()
        .filter(constraint -> sort.isInstance(constraint) && constraint.table() == table)
        .map(sort::cast)
        .toList();
  }

  /** The columns of a table that are declared NOT NULL. */
  public List<Attribute> required(Relation table) {
    return on(table, Constraint.NotNull.class).stream().map(Constraint.NotNull::column).toList();
  }

  /** A plan that reads a relation. */
  public Plan.Scan scan(Relation relation) {
    List<Attribute> columns = relation.columns().stream().map(Attribute::copy).toList();
    List<List<Attribute>> keys = new ArrayList<>();
    for (List<Attribute> key : relation.definition().map(Plan::keys).orElse(keys(relation))) {
      keys.add(key.stream().map(c -> columns.get(relation.columns().indexOf(c))).toList());
    }
    return new Plan.Scan(relation, columns, keys);
  }

  private List<List<Attribute>> keys(Relation table) {
    return on(table, Constraint.Unique.class).stream()
        .map(Constraint.Unique::columns)
        .filter(required(table)::containsAll)
        .toList();
  }
}
