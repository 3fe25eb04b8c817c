package beth.sql.rewrite.witness;

import beth.sql.rewrite.plan.Catalog;
import beth.sql.rewrite.plan.Constraint;
import beth.sql.rewrite.plan.Identifier;
import beth.sql.rewrite.plan.Relation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The rows of every table, in order of declaration. */
public record Database(Map<Relation, Grid> tables) {
  public Database {
    tables = Collections.unmodifiableMap(new LinkedHashMap<>(tables));
  }

  public Grid table(Relation table) {
    return Objects.requireNonNull(tables.get(table));
  }

  /** Statements that fill empty tables, with each table after those that it refers to. */
  public List<String> inserts(Catalog catalog) {
    List<String> statements = new ArrayList<>();
    Set<Relation> visited = new HashSet<>();
    tables.keySet().forEach(table -> insert(table, catalog, visited, statements));
    return statements;
  }

  private void insert(Relation table, Catalog catalog, Set<Relation> visited, List<String> into) {
    if (!visited.add(table) || table(table).rows().isEmpty()) {
      return;
    }
    for (Constraint.ForeignKey key : catalog.on(table, Constraint.ForeignKey.class)) {
      insert(key.parent(), catalog, visited, into);
    }
    into.add(
        "insert into %s %s values %s;"
            .formatted(
                table.sql(),
                Identifier.list(table.columns()),
                String.join(", ", table(table).tuples())));
  }
}
