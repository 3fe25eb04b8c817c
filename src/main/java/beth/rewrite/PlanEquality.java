package beth.rewrite;

import beth.nrc.Deadline;
import beth.nrc.LimitExceeded;
import beth.rewrite.certify.Oracle;
import beth.rewrite.certify.SqlTheorem;
import beth.rewrite.task.RewriteTask;
import beth.sql.Catalog;
import beth.sql.Plan;
import beth.synth.Options;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The claim that two plans have the same bag of rows in every valid database of a catalog. */
public record PlanEquality(Catalog catalog, Plan left, Plan right) {
  /** A search of so many rounds, from 1. */
  public Optional<SqlTheorem> search(Options options, int rounds, Deadline deadline) {
    try (ClaimSearch search = new ClaimSearch(options, rounds, true, deadline)) {
      return prove(search, deadline);
    } catch (LimitExceeded e) {
      return Optional.empty();
    }
  }

  public Optional<SqlTheorem> prove(Oracle oracle, Deadline deadline) {
    RewriteTask task = new RewriteTask(catalog, left, List.of(), true, Map.of());
    return SqlTheorem.equivalence(task, unused -> right, "", oracle, deadline);
  }
}
