package beth.sql.rewrite;

import beth.nrc.Deadline;
import beth.nrc.Defaults;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Task;
import beth.nrc.Value;
import beth.search.Claims;
import beth.search.Prover;
import beth.sql.rewrite.encode.Translation;
import beth.sql.rewrite.plan.Plan;
import beth.syntax.InputException;
import beth.syntax.Language;
import beth.syntax.Printer;
import beth.syntax.Source;
import beth.synth.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Accepts an edited rewriting only with a kernel's proof that it equals the query, and makes that
 * proof the verdict's. Its budget counts searches, so that the outcome does not depend on the
 * clock.
 */
final class Referee implements AutoCloseable {
  private static final int ROUNDS = 4;
  private static final int MOST_SEARCHES = 24;
  private static final int MOST_UNDECIDED = 2;

  private final Translation translation;
  private final Deadline deadline;
  private final List<Map<String, Value>> failures = new ArrayList<>();
  private Verdict.Synthesized verdict;
  private @Nullable Prover prover;
  private int searches;
  private int undecided;

  Referee(Translation translation, Verdict.Synthesized verdict, Deadline deadline) {
    this.translation = translation;
    this.verdict = verdict;
    this.deadline = deadline;
  }

  /** The verdict, with the last plan that was accepted as its program. */
  Verdict.Synthesized verdict() {
    return verdict;
  }

  boolean accepts(Plan plan) {
    try {
      return searches < MOST_SEARCHES
          && undecided < MOST_UNDECIDED
          && proves(translation.encode(plan));
    } catch (Deadline.Expired | LimitExceeded | InputException e) {
      undecided = MOST_UNDECIDED;
      return false;
    }
  }

  private boolean proves(Expr encoded) {
    Task task = translation.task();
    // A proof file certifies the program as its text is read.
    Source text = new Source("program", Printer.line(encoded));
    Expr program = Language.expression(text, task.inputTypes(), task.target().type());
    Expr claim = task.equalsTarget(program);
    if (!failures.stream().allMatch(f -> new Evaluator(f, Defaults.PLAIN, deadline).holds(claim))) {
      return false;
    }
    searches++;
    prover = prover == null ? new Prover(deadline) : prover;
    Claims.Result result = new Claims(task.specification(), prover, deadline).decide(claim, ROUNDS);
    if (result instanceof Claims.Holds holds) {
      verdict =
          new Verdict.Synthesized(
              program,
              Optional.empty(),
              verdict.theorem().withProgram(holds.consequence()),
              verdict.search());
    } else if (result instanceof Claims.Fails fails) {
      failures.add(fails.instance());
    } else {
      undecided++;
    }
    return result instanceof Claims.Holds;
  }

  @Override
  public void close() {
    if (prover != null) {
      prover.close();
    }
  }
}
