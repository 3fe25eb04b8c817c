package beth;

import beth.answer.Supervisor;
import beth.nrc.Deadline;
import beth.nrc.LimitExceeded;
import beth.smt.SolverUnavailable;
import beth.syntax.InputException;
import java.time.Duration;
import java.util.function.Function;
import java.util.function.Supplier;

/** Runs a caller's work under the {@link Supervisor}, and tells its failures in the API's terms. */
final class Workers {

  private Workers() {}

  /** For work that the limits on size keep short. An interrupt stays pending. */
  static <T> T briefly(Supplier<T> work) {
    try {
      return Supervisor.await(work);
    } catch (InputException e) {
      throw new ProblemException(e.diagnostics());
    }
  }

  /** For work that polls a deadline, which is cancelled as soon as the caller stops waiting. */
  static <T> T interruptibly(Deadline deadline, Function<Deadline, T> work)
      throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    try {
      return Supervisor.call(deadline, work);
    } catch (InputException e) {
      throw new ProblemException(e.diagnostics());
    }
  }

  /** For a search. If a limit stops it, {@code unknown} makes the answer from the reason. */
  static <T> T search(Duration limit, Function<Deadline, T> work, Function<String, T> unknown)
      throws InterruptedException {
    if (limit.isNegative() || limit.isZero()) {
      throw new IllegalArgumentException("the time limit must be positive, but is " + limit);
    }
    try {
      return interruptibly(Deadline.after(limit), work);
    } catch (Deadline.Expired | LimitExceeded e) {
      return unknown.apply(String.valueOf(e.getMessage()));
    } catch (SolverUnavailable e) {
      return unknown.apply("Z3 cannot be loaded: " + e.getMessage());
    } catch (StackOverflowError e) {
      return unknown.apply("the work nests too deeply for the stack");
    }
  }
}
