package beth.cli;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** Lets Ctrl-C end the process between writes, and never inside one. */
final class Interruption implements AutoCloseable {
  /** A write may block for good, on a pipe that nobody reads. */
  private static final int LONGEST_WAIT_MILLIS = 1_000;

  private final ReadWriteLock lock = new ReentrantReadWriteLock(true);
  private final Thread hook;

  /** Runs {@code last} at an interruption, once no write is under way or can start. */
  Interruption(Runnable last) {
    hook = new Thread(() -> stopWrites(last));
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Runs a write to its end. Several may run at once. */
  void defer(Runnable write) {
    lock.readLock().lock();
    try {
      write.run();
    } finally {
      lock.readLock().unlock();
    }
  }

  private void stopWrites(Runnable last) {
    try {
      // Never unlocked: the process ends when this returns.
      if (lock.writeLock().tryLock(LONGEST_WAIT_MILLIS, TimeUnit.MILLISECONDS)) {
        last.run();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      // The process is ending already. Wait here for that, rather than write more.
      defer(() -> {});
    }
  }
}
