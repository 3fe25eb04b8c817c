package beth;

import beth.nrc.Deadline;
import beth.nrc.LimitExceeded;
import beth.smt.SolverUnavailable;
import beth.syntax.InputException;
import beth.threads.Threads;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;

/** Runs a caller's work on a large stack, since all of it recurses along expressions and proofs. */
final class Workers {

  private static final int IDLE_SECONDS = 5;

  /** How long a search may overrun, to hand back the best answer that it has. */
  private static final Duration GRACE = Duration.ofMillis(900);

  private static final Executor POOL =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          IDLE_SECONDS,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          new Threads("beth-library"));

  private Workers() {}

  /** For work that the limits on size keep short. An interrupt stays pending. */
  static <T> T briefly(Supplier<T> work) {
    try {
      return CompletableFuture.supplyAsync(work, POOL).join();
    } catch (CompletionException e) {
      throw unwrapped(e);
    }
  }

  /** For work that polls a deadline, which is cancelled as soon as the caller stops waiting. */
  static <T> T interruptibly(Deadline deadline, Function<Deadline, T> work)
      throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    try {
      return CompletableFuture.supplyAsync(() -> work.apply(deadline), POOL)
          .get(deadline.remaining().plus(GRACE).toNanos(), TimeUnit.NANOSECONDS);
    } catch (ExecutionException e) {
      throw unwrapped(e);
    } catch (TimeoutException e) {
      throw new Deadline.Expired();
    } finally {
      deadline.cancel();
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

  /** A fault in the input is thrown afresh, so that its stack trace shows the caller. */
  private static RuntimeException unwrapped(Exception wrapper) {
    Throwable cause = Objects.requireNonNull(wrapper.getCause());
    if (cause instanceof Error error) {
      throw error;
    } else if (cause instanceof InputException bad) {
      return new ProblemException(bad.diagnostic());
    }
    return cause instanceof RuntimeException failure ? failure : new IllegalStateException(cause);
  }
}
