package beth.nrc;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;

/** A time limit that long computations poll. Another thread may end it early. */
public final class Deadline {
  private static final Duration LONGEST = Duration.ofDays(36_500);

  private final long end;
  private final AtomicBoolean cancelled;

  /** Unwinds a computation whose time is up. */
  public static final class Expired extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Expired() {
      super("the time limit was reached", null, false, false);
    }
  }

  private Deadline(long end, AtomicBoolean cancelled) {
    this.end = end;
    this.cancelled = cancelled;
  }

  public static Deadline after(Duration limit) {
    long nanos = (limit.compareTo(LONGEST) > 0 ? LONGEST : limit).toNanos();
    return new Deadline(System.nanoTime() + nanos, new AtomicBoolean());
  }

  public static Deadline never() {
    return after(LONGEST);
  }

  /**
   * A slightly later deadline, for finishing what was found in time. Both are cancelled at once.
   */
  public Deadline plus(Duration grace) {
    return new Deadline(end + grace.toNanos(), cancelled);
  }

  /** This deadline, or a time from now if that is sooner. Both are cancelled at once. */
  public Deadline within(Duration limit) {
    return limit.compareTo(remaining()) < 0
        ? new Deadline(System.nanoTime() + limit.toNanos(), cancelled)
        : this;
  }

  /** Ends the time now. */
  public void cancel() {
    cancelled.set(true);
  }

  public boolean expired() {
    return cancelled.get() || System.nanoTime() - end >= 0;
  }

  public Duration remaining() {
    return Duration.ofNanos(cancelled.get() ? 0 : Math.max(0, end - System.nanoTime()));
  }

  /** Throws {@link Expired} if the time is up. */
  public void check() {
    if (expired()) {
      throw new Expired();
    }
  }
}
