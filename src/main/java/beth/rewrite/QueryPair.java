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
    try {
      Comparison comparison = new Comparison(this, options, deadline);
      return Rounds.first(comparison::round).orElseGet(() -> new Undecided(comparison.obstacle));
    } catch (UnsupportedSql e) {
      return new Undecided(String.valueOf(e.getMessage()));
    }
  }

  /** Looks for a difference and for a proof in turn. */
  private static final class Comparison {
    private final QueryPair pair;
    private final RewriteTask task;
    private final Options options;
    private final Deadline deadline;
    private boolean provable = true;
    private String obstacle =
        "the time limit was reached with neither a proof nor a database on which the queries"
            + " differ";

    Comparison(QueryPair pair, Options options, Deadline deadline) {
      this.pair = pair;
      this.task = pair.task();
      this.options = options;
      this.deadline = deadline;
    }

    Optional<Finding> round(int round) {
      int last = SEARCHES_A_ROUND * round;
      Plan other = pair.second.task().query();
      return Rounds.among(
              Math.max(0, last - SEARCHES_A_ROUND + 1),
              last,
              level -> PlanDifference.search(task.catalog(), task.query(), other, level, deadline))
          .<Finding>map(Different::new)
          .or(() -> provable ? proved(round) : Optional.empty())
          .or(
              () ->
                  provable || round < 2 ? Optional.empty() : Optional.of(new Undecided(obstacle)));
    }

    private Optional<Finding> proved(int round) {
      try (ClaimSearch search = new ClaimSearch(options, Math.max(round, 1), round > 0, deadline)) {
        return pair.prove(search, deadline)
            .map(theorem -> new Equivalent(theorem, search.engine()));
      } catch (UnsupportedSql | LimitExceeded e) {
        provable = e instanceof LimitExceeded;
        obstacle = String.valueOf(e.getMessage());
        return Optional.empty();
      }
    }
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
