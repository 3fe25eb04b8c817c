package beth.synth;

import java.time.Duration;
import java.util.function.Supplier;

/** The time that one task spent in each phase. */
public final class Timings {
  /** The phases in order. The first three end in a checked proof or counterexample. */
  public enum Phase {
    LOWER,
    SEARCH,
    CHECK,
    EXTRACT,
    SIMPLIFY,
    DOMAIN,
    SUGGEST
  }

  private final long[] nanos = new long[Phase.values().length];

  <T> T time(Phase phase, Supplier<T> work) {
    long start = System.nanoTime();
    try {
      return work.get();
    } finally {
      nanos[phase.ordinal()] += System.nanoTime() - start;
    }
  }

  public Duration of(Phase phase) {
    return Duration.ofNanos(nanos[phase.ordinal()]);
  }
}
