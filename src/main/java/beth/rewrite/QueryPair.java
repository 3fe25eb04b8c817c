package beth.rewrite;

import beth.nrc.Deadline;
import beth.nrc.LimitExceeded;
import beth.rewrite.certify.Oracle;
import beth.rewrite.certify.SqlTheorem;
import beth.rewrite.refute.PlanDifference;
import beth.rewrite.task.RewriteTask;
import beth.search.Prover;
import beth.sql.Algebra;
import beth.sql.Plan;
import beth.sql.UnsupportedSql;
import beth.synth.Options;
import java.util.Optional;

/** Two queries of one script, and whether they return the same bag in every valid database. */
public record QueryPair(RewriteProblem first, RewriteProblem second) {
  /** Past this round, budgets outgrow any time limit. */
  private static final int LAST_ROUND = 10;

  private static final int SEARCHES_A_ROUND = 2;

  /** What a comparison finds. */
  public sealed interface Finding {}

  /** A proof, and what found its claims' derivations. */
  public record Equivalent(SqlTheorem theorem, Prover.Engine search) implements Finding {}

  /** A database on which both queries were run. */
  public record Different(PlanDifference difference) implements Finding {}

  /** Neither was shown. */
  public record Undecided(String reason) implements Finding {}

  /**
   * Runs on the calling thread, which needs a large stack.
   *
   * @throws InputException if a query is not valid SQL
   */
  public Finding compare(Options options, Deadline deadline) {
    String obstacle =
        "the time limit was reached with neither a proof nor a database on which the queries differ";
    try {
      RewriteTask task = task();
      boolean provable = true;
      for (int round = 0; round <= LAST_ROUND; round++) {
        for (int i = 0; i < SEARCHES_A_ROUND && (round > 0 || i == 0); i++) {
          Optional<PlanDifference> found =
              PlanDifference.search(
                  task.catalog(),
                  task.query(),
                  second.task().query(),
                  Math.max(0, SEARCHES_A_ROUND * round + i - 1),
                  deadline);
          if (found.isPresent()) {
            return new Different(found.get());
          }
        }
        try (ClaimSearch search =
            new ClaimSearch(options, Math.max(round, 1), round > 0, deadline)) {
          Optional<SqlTheorem> theorem = provable ? prove(search, deadline) : Optional.empty();
          if (theorem.isPresent()) {
            return new Equivalent(theorem.get(), search.engine());
          }
        } catch (UnsupportedSql | LimitExceeded e) {
          provable = e instanceof LimitExceeded;
          obstacle = String.valueOf(e.getMessage());
        }
        if (!provable && round > 1) {
          break;
        }
      }
    } catch (UnsupportedSql e) {
      return new Undecided(String.valueOf(e.getMessage()));
    } catch (Deadline.Expired e) {
      // The obstacle says so.
    }
    return new Undecided(obstacle);
  }

  /** The first query, under what is declared above the second. */
  private RewriteTask task() {
    Plan query = first.task().query();
    RewriteTask later = second.task();
    if (!later.catalog().relations().containsAll(Algebra.scanned(query))) {
      throw new UnsupportedSql(
          "what the first query reads is changed before the second; put the two together");
    }
    return later.withQuery(query);
  }

  Optional<SqlTheorem> prove(Oracle oracle, Deadline deadline) {
    return SqlTheorem.equivalence(task(), second::read, second.text(), oracle, deadline);
  }
}
