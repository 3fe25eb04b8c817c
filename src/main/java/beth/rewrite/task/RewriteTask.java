package beth.rewrite.task;

import beth.sql.Catalog;
import beth.sql.Plan;
import beth.sql.Relation;
import java.util.List;
import java.util.Map;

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
}
