package beth.rewrite;

import beth.nrc.Deadline;
import beth.nrc.LimitExceeded;
import beth.rewrite.SqlVerdict.Rewritten;
import beth.rewrite.encode.Encoder;
import beth.rewrite.interpolate.InterpolatedPlan;
import beth.rewrite.match.Matcher;
import beth.rewrite.refute.DatabasePair;
import beth.rewrite.refute.Remedy;
import beth.rewrite.refute.RemedyCandidates;
import beth.rewrite.refute.SqlRefuter;
import beth.rewrite.task.RewriteTask;
import beth.search.Prover;
import beth.search.Statistics;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Scalar;
import beth.sql.UnsupportedSql;
import beth.synth.Logic;
import beth.synth.Options;
import beth.synth.Search;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Answers a query, in rounds of growing effort. Each round takes guesses from view matching, looks
 * for a counterexample, and asks for a guess by interpolation.
 */
public final class Rewriter {
  private static final int FIRST_GUESSES = 16;

  /** Of the refuter, whose effort doubles where that of a round grows some eight times. */
  private static final int SEARCHES_A_ROUND = 3;

  private static final Duration FIRST_INTERPOLATION = Duration.ofSeconds(1);
  private static final int MOST_REMEDIES = 3;
  private static final Duration REMEDY_TIME = Duration.ofSeconds(10);

  private final RewriteTask task;
  private final Options options;
  private final Deadline deadline;
  private final Guesses guesses;
  private final Iterator<Plan> matches;
  private @Nullable SqlRefuter refuter;
  private boolean interpolated;

  private Rewriter(
      RewriteTask task, Function<String, Plan> reader, Options options, Deadline deadline) {
    this.task = task;
    this.options = options;
    this.deadline = deadline;
    this.guesses = new Guesses(task, reader, options, deadline);
    this.matches = Matcher.candidates(task, deadline);
  }

  /**
   * Runs on the calling thread, which needs a large stack.
   *
   * @throws InputException if the query is not valid SQL
   */
  public static SqlVerdict answer(RewriteProblem problem, Options options, Deadline deadline) {
    return answer(problem, UnaryOperator.identity(), options, deadline);
  }

  /** The same, for a variant of the problem's task. */
  static SqlVerdict answer(
      RewriteProblem problem,
      UnaryOperator<RewriteTask> variant,
      Options options,
      Deadline deadline) {
    SqlVerdict verdict;
    try {
      verdict =
          new Rewriter(variant.apply(problem.task()), problem::read, options, deadline)
              .answer(problem);
    } catch (UnsupportedSql | LimitExceeded | Deadline.Expired e) {
      return new SqlVerdict.Unknown(String.valueOf(e.getMessage()));
    }
    if (!(verdict instanceof SqlVerdict.Unknown)) {
      options
          .statistics()
          .win(verdict instanceof Rewritten found ? found.search() : Prover.Engine.SAMPLING);
    }
    return verdict;
  }

  private SqlVerdict answer(RewriteProblem problem) {
    return Rounds.<SqlVerdict>first(
            round ->
                Optional.<SqlVerdict>empty()
                    .or(() -> matched(round))
                    .or(() -> refuted(problem, round))
                    .or(() -> interpolated(round)))
        .or(guesses::inexact)
        .orElseGet(
            () ->
                new SqlVerdict.Unknown(
                    "the time limit was reached with neither a proof nor a counterexample"
                        + guesses
                            .obstacle()
                            .or(() -> Optional.ofNullable(refuter).flatMap(SqlRefuter::obstacle))
                            .map("; "::concat)
                            .orElse("")));
  }

  /**
   * @throws UnsupportedSql if the first round finds nothing, and no proof could be about the query
   */
  private Optional<SqlVerdict> refuted(RewriteProblem problem, int round) {
    refuter = refuter == null ? new SqlRefuter(task, deadline) : refuter;
    int last = SEARCHES_A_ROUND * (round + 1);
    Optional<DatabasePair> found =
        Rounds.among(round == 0 ? 0 : last - SEARCHES_A_ROUND + 1, last, refuter::search);
    if (found.isEmpty() && round == 0) {
      new Encoder(task.catalog(), Set.of(), deadline)
          .rows(
              "", task.query(), task.query().columns().stream().<Scalar>map(Column::ref).toList());
    }
    return found.map(
        pair ->
            new SqlVerdict.Refuted(
                pair, remedies(problem, pair), UnusedViews.of(task, problem.lastCatalog())));
  }

  private Optional<Rewritten> matched(int round) {
    for (long i = 0; i < (long) FIRST_GUESSES << round && matches.hasNext(); i++) {
      Optional<Rewritten> found = guesses.offer(matches.next(), Logic.INTUITIONISTIC);
      if (found.isPresent()) {
        return found;
      }
    }
    return guesses.retry(round);
  }

  private Optional<Rewritten> interpolated(int round) {
    if (interpolated) {
      return Optional.empty();
    }
    InterpolatedPlan found =
        InterpolatedPlan.of(
            task, options, deadline.within(FIRST_INTERPOLATION.multipliedBy(1L << (2 * round))));
    interpolated = found.settled();
    return found
        .guess()
        .flatMap(
            guess ->
                (options.simplify()
                        ? guesses.offerEdited(guess.plan(), guess.source().logic())
                        : guesses.offer(guess.plan(), guess.source().logic()))
                    .or(() -> guesses.retry(round)));
  }

  /** The remedies for which a short search finds a rewriting. */
  private List<Remedy> remedies(RewriteProblem problem, DatabasePair pair) {
    Deadline soon = deadline.within(REMEDY_TIME);
    Options quiet =
        options
            .withEngines(Search.TABLEAU.engines())
            .withStatistics(new Statistics())
            .withSimplify(false);
    List<Remedy> proved = new ArrayList<>();
    try {
      for (Stream<Remedy> kind : RemedyCandidates.of(task, pair, soon)) {
        kind.filter(remedy -> mends(problem, remedy.task(), quiet, soon))
            .limit(MOST_REMEDIES)
            .forEachOrdered(proved::add);
      }
    } catch (Deadline.Expired e) {
      // Those that were proved in time will do.
    }
    return proved;
  }

  private static boolean mends(
      RewriteProblem problem, RewriteTask changed, Options options, Deadline deadline) {
    try {
      Rewriter mended =
          new Rewriter(changed, sql -> problem.read(sql, changed.catalog()), options, deadline);
      return mended.matched(0).isPresent()
          || mended.guesses.inexact().isPresent()
          || mended.interpolated(0).isPresent();
    } catch (UnsupportedSql | LimitExceeded e) {
      return false;
    }
  }
}
