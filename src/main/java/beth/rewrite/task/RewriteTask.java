package beth.rewrite.task;

import beth.sql.Algebra;
import beth.sql.Catalog;
import beth.sql.Constraint;
import beth.sql.Plan;
import beth.sql.Relation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A request for SQL over the inputs that returns the query's rows in every valid database.
 *
 * @param inputs the materialized views, then the kept relations
 * @param exact whether only a rewriting with the query's duplicates will do
 * @param rows how many rows some inputs have, for choosing between rewritings
 */
public record RewriteTask(
    Catalog catalog, Plan query, List<Relation> inputs, boolean exact, Map<Relation, Long> rows) {
  public RewriteTask {
    inputs = List.copyOf(inputs);
    rows = Map.copyOf(rows);
  }

  public RewriteTask withQuery(Plan other) {
    return new RewriteTask(catalog, other, inputs, exact, rows);
  }

  public RewriteTask withInputs(List<Relation> others) {
    return new RewriteTask(catalog, query, others, exact, rows);
  }

  public RewriteTask withCatalog(Catalog other) {
    return new RewriteTask(other, query, inputs, exact, rows);
  }

  /** The inputs that views and foreign keys connect to the query's tables. No other can matter. */
  public List<Relation> related() {
    Map<Relation, Set<Relation>> tables = new HashMap<>();
    inputs.forEach(input -> tables.put(input, Algebra.tables(Plan.Scan.of(input))));
    List<Set<Relation>> links = new ArrayList<>(tables.values());
    catalog
        .relations()
        .forEach(
            table ->
                catalog
                    .constraints(table, Constraint.ForeignKey.class)
                    .forEach(key -> links.add(new HashSet<>(List.of(table, key.parent())))));
    Set<Relation> reached = new HashSet<>(Algebra.tables(query));
    boolean grown = true;
    while (grown) {
      grown =
          links.removeIf(
              link ->
                  !Collections.disjoint(link, reached)
                      && (reached.addAll(link) || reached.containsAll(link)));
    }
    return inputs.stream()
        .filter(input -> reached.containsAll(tables.getOrDefault(input, Set.of())))
        .toList();
  }
}
