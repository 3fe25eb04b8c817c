package beth;

import beth.synth.Options;
import beth.synth.Review;
import beth.synth.Verdict;
import java.time.Duration;
import java.util.List;

/** A {@code synthesize}, {@code rewrite} or {@code invert} statement, with what stands above it. */
public final class Task {
  private final beth.nrc.Problem problem;
  private final beth.nrc.Task task;
  private final int number;

  Task(beth.nrc.Problem problem, beth.nrc.Task task, int number) {
    this.problem = problem;
    this.task = task;
    this.number = number;
  }

  /** The name of what is wanted, or {@code (A, B)} for a record of several variables. */
  public String target() {
    return task.name();
  }

  /** The names that the program may read, in order. */
  public List<String> inputs() {
    return task.inputs();
  }

  /**
   * Searches for a program, or for a counterexample. Returns at most about a second after the
   * limit. A search that does not reach its limit gives the same result every time.
   *
   * @throws IllegalArgumentException if the limit is not positive
   */
  public Result synthesize(Duration limit) throws InterruptedException {
    return Workers.search(
        limit,
        deadline -> result(Review.of(problem, task, Options.DEFAULT, deadline)),
        Result.Unknown::new);
  }

  private Result result(Review review) {
    Verdict verdict = review.verdict();
    if (verdict instanceof Verdict.Synthesized found) {
      return new Result.Synthesized(task, number, found, review.warnings());
    } else if (verdict instanceof Verdict.Refuted refuted) {
      return new Result.Refuted(task, refuted, review.warnings());
    }
    return new Result.Unknown(((Verdict.Unknown) verdict).reason());
  }

  @Override
  public String toString() {
    return target() + " from " + String.join(", ", inputs());
  }
}
