package beth.nrc;

import java.time.Duration;

/** A time limit that long computations poll. Another thread may end it early. */
public final class Deadline {
  private static final Duration LONGEST = Duration.ofDays(36_500);

  private final long end;
  private volatile boolean cancelled;

  /** Unwinds a computation whose time is up. */
  public static final class Expired extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Expired() {
      super("the time limit was reached", null, false, false);
    }
  }

  private Deadline(Duration limit) {
    end = System.nanoTime() + (limit.compareTo(LONGEST) > 0 ? LONGEST : limit).toNanos();
  }

  public static Deadline after(Duration limit) {
    return new Deadline(limit);
  }

  public static Deadline never() {
    return new Deadline(LONGEST);
  }

  /** Ends the time now. */
  public void cancel() {
    cancelled = true;
  }

  public boolean expired() {
    return cancelled || System.nanoTime() - end >= 0;
  }

  public Duration remaining() {
    return Duration.ofNanos(cancelled ? 0 : Math.max(0, end - System.nanoTime()));
  }

  /** Throws {@link Expired} if the time is up. */
  public void check() {
    if (expired()) {
      throw new Expired();
    }
  }
}
