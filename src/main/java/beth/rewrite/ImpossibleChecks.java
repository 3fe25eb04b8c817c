package beth.rewrite;

import beth.nrc.Deadline;
import beth.nrc.LimitExceeded;
import beth.rewrite.certify.SqlTheorem;
import beth.rewrite.task.RewriteTask;
import beth.search.Statistics;
import beth.sql.Algebra;
import beth.sql.Catalog;
import beth.sql.Column;
import beth.sql.Constraint;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.UnsupportedSql;
import beth.sql.print.SqlPrinter;
import beth.synth.Loss;
import beth.synth.Options;
import beth.synth.Search;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Finds checks that no row meets, or none but with a NULL in some column. Any rewriting is right
 * about rows that cannot exist. Each finding is a proof that a selection from the table is empty.
 */
public final class ImpossibleChecks {
  /** The searches are bounded by work. This bounds the encoding of very large checks. */
  private static final Duration LONGEST = Duration.ofSeconds(5);

  private final Catalog catalog;
  private final Relation table;
  private final Deadline deadline;

  private ImpossibleChecks(Catalog catalog, Relation table, Deadline deadline) {
    this.catalog = catalog;
    this.table = table;
    this.deadline = deadline;
  }

  /** Phrases on the tables that a query reads, and those to which they refer. */
  public static List<String> of(RewriteProblem problem, Deadline deadline) {
    List<String> warnings = new ArrayList<>();
    Deadline soon = deadline.within(LONGEST);
    try {
      RewriteTask task = problem.task();
      List<Relation> tables = new ArrayList<>(Algebra.tables(task.query()));
      for (int i = 0; i < tables.size(); i++) {
        Relation table = tables.get(i);
        warnings.addAll(new ImpossibleChecks(task.catalog(), table, soon).warnings());
        task.catalog().constraints(table, Constraint.ForeignKey.class).stream()
            .map(Constraint.ForeignKey::parent)
            .filter(parent -> !tables.contains(parent))
            .forEachOrdered(tables::add);
      }
    } catch (UnsupportedSql | Deadline.Expired e) {
      // Those that were proved by then will do.
    }
    return warnings;
  }

  private List<String> warnings() {
    List<Constraint.Check> checks = catalog.constraints(table, Constraint.Check.class);
    List<Column> nullable = new ArrayList<>(table.columns());
    nullable.removeIf(
        column ->
            catalog.notNull(table, column)
                || checks.stream().noneMatch(c -> Algebra.reads(c.condition()).contains(column))
                || checks.contains(new Constraint.Check(table, new Scalar.IsNull(column.ref()))));
    if (checks.isEmpty() || !exclude(checks, nullable)) {
      return List.of();
    } else if (exclude(checks, List.of())) {
      return List.of(table + " must be empty, since no row meets " + core(checks, List.of()));
    }
    return nullable.stream()
        .filter(column -> exclude(checks, List.of(column)))
        .map(
            column ->
                "%s.%s must be NULL, since no value meets %s"
                    .formatted(table, column.name().text(), core(checks, List.of(column))))
        .toList();
  }

  private String core(List<Constraint.Check> checks, List<Column> present) {
    List<Constraint.Check> core = checks;
    for (Constraint.Check check : checks) {
      List<Constraint.Check> fewer = core.stream().filter(other -> !other.equals(check)).toList();
      core = !fewer.isEmpty() && exclude(fewer, present) ? fewer : core;
    }
    return Loss.listed(
        core.stream()
            .map(check -> "check (" + SqlPrinter.scalar(check.condition(), catalog.dialect()) + ")")
            .toList());
  }

  /** Whether some checks are proved to leave no row that has values in the given columns. */
  private boolean exclude(List<Constraint.Check> checks, List<Column> present) {
    List<Constraint> constraints = new ArrayList<>(checks);
    constraints.addAll(catalog.constraints(table, Constraint.NotNull.class));
    Catalog alone = new Catalog(catalog.dialect(), List.of(table), constraints, List.of());
    Plan rows =
        Algebra.filter(
            new Plan.Scan(table, table.columns()),
            Algebra.and(
                present.stream().map(c -> new Scalar.Not(new Scalar.IsNull(c.ref()))).toList()));
    RewriteTask task =
        new RewriteTask(alone, new Plan.Project(rows, List.of()), List.of(), true, Map.of());
    Plan none = new Plan.Values(List.of(), List.of());
    Options quiet =
        Options.BARE.withEngines(Search.TABLEAU.engines()).withStatistics(new Statistics());
    try (ClaimSearch search = new ClaimSearch(quiet, 1, false, deadline)) {
      return SqlTheorem.equivalence(task, sql -> none, "", search, deadline).isPresent();
    } catch (UnsupportedSql | LimitExceeded e) {
      return false;
    }
  }
}
