package beth.cli;

import beth.nrc.Deadline;
import beth.threads.Threads;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Holds work to its deadline even if it never polls. The work runs on a thread of its own, which is
 * kept from one call to the next, and left behind if it overruns. For use by one thread.
 */
final class Supervisor implements AutoCloseable {
  /** Time to hand back the best answer so far, leaving some of a second to report it. */
  private static final Duration GRACE = Duration.ofMillis(700);

  private ExecutorService worker = newWorker();

  private static ExecutorService newWorker() {
    return Executors.newSingleThreadExecutor(new Threads("beth-worker"));
  }

  /** Returns or throws what the work does, or throws {@link Deadline.Expired} if it overruns. */
  <T> T call(Deadline deadline, Callable<T> work) {
    Future<T> future = worker.submit(work);
    try {
      return future.get(deadline.remaining().plus(GRACE).toNanos(), TimeUnit.NANOSECONDS);
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNull(e.getCause());
      if (cause instanceof Error error) {
        throw error;
      }
      throw cause instanceof RuntimeException failure ? failure : new IllegalStateException(cause);
    } catch (TimeoutException e) {
      throw abandon(deadline);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw abandon(deadline);
    }
  }

  private Deadline.Expired abandon(Deadline deadline) {
    deadline.cancel();
    worker.shutdownNow();
    worker = newWorker();
    return new Deadline.Expired();
  }

  @Override
  public void close() {
    worker.shutdownNow();
  }
}
