package beth.answer;

import beth.nrc.Deadline;
import beth.threads.Threads;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Runs work on a large stack, since all of it recurses along expressions and proofs, and holds it
 * to its deadline even if it never polls. Both methods return or throw what the work does.
 */
public final class Supervisor {
  /** Time to hand back the best answer so far, leaving some of a second to report it. */
  private static final Duration GRACE = Duration.ofMillis(700);

  private static final int IDLE_SECONDS = 5;
  private static final ExecutorService POOL =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          IDLE_SECONDS,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          new Threads("beth-worker"));

  private Supervisor() {}

  /** Waits until the work ends. An interrupt stays pending. */
  public static <T> T await(Supplier<T> work) {
    try {
      return CompletableFuture.supplyAsync(work, POOL).join();
    } catch (CompletionException e) {
      throw unwrapped(e);
    }
  }

  /**
   * Cancels the deadline and leaves the work behind if it overruns, or the caller is interrupted.
   *
   * @throws Deadline.Expired if it overruns
   */
  public static <T> T call(Deadline deadline, Function<Deadline, T> work)
      throws InterruptedException {
    Future<T> future = POOL.submit(() -> work.apply(deadline));
    try {
      return future.get(deadline.remaining().plus(GRACE).toNanos(), TimeUnit.NANOSECONDS);
    } catch (ExecutionException e) {
      throw unwrapped(e);
    } catch (TimeoutException e) {
      throw new Deadline.Expired();
    } finally {
      if (future.cancel(true)) {
        deadline.cancel();
      }
    }
  }

  private static RuntimeException unwrapped(Exception wrapper) {
    Throwable cause = Objects.requireNonNull(wrapper.getCause());
    if (cause instanceof Error error) {
      throw error;
    }
    return cause instanceof RuntimeException failure ? failure : new IllegalStateException(cause);
  }
}
