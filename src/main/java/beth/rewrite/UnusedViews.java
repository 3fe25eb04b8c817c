package beth.rewrite;

import beth.rewrite.task.RewriteTask;
import beth.sql.Algebra;
import beth.sql.Catalog;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.SqlDialect;
import beth.synth.Loss;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Tells why a refuted query could not use the views or constraints that its author may have meant
 * for it.
 */
final class UnusedViews {
  private static final int MOST_NAMED = 4;

  private UnusedViews() {}

  /** Whole sentences, given what the script declares by its end. */
  static List<String> of(RewriteTask task, Catalog last) {
    Set<String> needed = tables(task.query());
    Predicate<Relation> bears =
        view ->
            view.definition().isPresent()
                && !Collections.disjoint(needed, tables(Plan.Scan.of(view)));
    List<Relation> plain =
        task.catalog().relations().stream()
            .filter(bears)
            .filter(view -> !task.inputs().contains(view))
            .toList();
    Map<String, Integer> above = new HashMap<>();
    task.catalog()
        .relations()
        .forEach(r -> above.put(r.toString(), task.catalog().constraints(r).size()));
    List<Relation> late =
        last.relations().stream()
            .filter(r -> !above.containsKey(r.toString()))
            .filter(bears)
            .toList();
    List<Relation> constrained =
        last.relations().stream()
            .filter(table -> needed.contains(table.toString()))
            .filter(t -> last.constraints(t).size() > above.getOrDefault(t.toString(), 0))
            .toList();
    List<String> notes = new ArrayList<>();
    if (!plain.isEmpty()) {
      notes.add(
          named(plain)
              + (plain.size() == 1 ? " is a plain view" : " are plain views")
              + ", which a rewriting reads only if --keep names it"
              + (task.catalog().dialect() == SqlDialect.DUCKDB
                      || task.catalog().dialect() == SqlDialect.SQLITE
                      || task.catalog().dialect() == SqlDialect.MYSQL
                  ? "."
                  : " or it is declared with CREATE MATERIALIZED VIEW."));
    }
    if (!late.isEmpty()) {
      notes.add(
          named(late)
              + (late.size() == 1 ? " stands" : " stand")
              + " below the query, which sees only the views above it.");
    }
    if (!constrained.isEmpty()) {
      notes.add(
          "A constraint on "
              + named(constrained)
              + " stands below the query, which does not see it.");
    }
    return notes;
  }

  /** By name, since a later catalog has relations of its own. */
  private static Set<String> tables(Plan plan) {
    return Algebra.tables(plan).stream().map(Relation::toString).collect(Collectors.toSet());
  }

  private static String named(List<Relation> views) {
    List<String> names = new ArrayList<>();
    views.stream().limit(MOST_NAMED).forEach(view -> names.add(view.toString()));
    if (views.size() > MOST_NAMED) {
      names.add(views.size() - MOST_NAMED + " more");
    }
    return Loss.listed(names);
  }
}
