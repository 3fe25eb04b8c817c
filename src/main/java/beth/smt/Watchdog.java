package beth.smt;

import beth.nrc.Deadline;
import beth.threads.Threads;
import com.microsoft.z3.Native;
import com.microsoft.z3.Z3Exception;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * Interrupts the checks whose time is up. It keeps interrupting, because Z3 loses an interrupt that
 * comes just before a check starts.
 */
final class Watchdog {
  private static final Set<Watch> RUNNING = ConcurrentHashMap.newKeySet();
  private static final Future<?> PATROL =
      Executors.newSingleThreadScheduledExecutor(new Threads("beth-z3-watchdog"))
          .scheduleWithFixedDelay(Watchdog::patrol, 50, 50, TimeUnit.MILLISECONDS);

  private Watchdog() {}

  /** One running check. Once it has ended, its context is never touched. */
  static final class Watch {
    private final long context;
    private final Deadline deadline;

    private Watch(long context, Deadline deadline) {
      this.context = context;
      this.deadline = deadline;
    }

    private synchronized void interruptIfLate() {
      if (deadline.expired() && RUNNING.contains(this)) {
        try {
          Native.interrupt(context);
        } catch (Z3Exception e) {
          // The binding reports the error of the check that was interrupted. Its own thread sees it
          // too.
        }
      }
    }

    synchronized void end() {
      RUNNING.remove(this);
    }
  }

  static Watch watch(long context, Deadline deadline) {
    if (PATROL.isDone()) {
      throw new IllegalStateException("the thread that enforces time limits has stopped");
    }
    Watch watch = new Watch(context, deadline);
    RUNNING.add(watch);
    return watch;
  }

  private static void patrol() {
    RUNNING.forEach(Watch::interruptIfLate);
  }
}
