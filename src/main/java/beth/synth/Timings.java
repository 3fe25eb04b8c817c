package beth.synth;

import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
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

  private final Map<Phase, Duration> spent = new EnumMap<>(Phase.class);

  <T> T time(Phase phase, Supplier<T> work) {
    long start = System.nanoTime();
    try {
      return work.get();
    } finally {
      spent.put(phase, of(phase).plusNanos(System.nanoTime() - start));
    }
  }

  public Duration of(Phase phase) {
    return spent.getOrDefault(phase, Duration.ZERO);
  }
}
