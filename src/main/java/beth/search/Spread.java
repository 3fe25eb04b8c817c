package beth.search;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Chooses values for unknowns, away from their bounds and from each other where there is room. */
final class Spread {
  static final int ATTEMPTS = 3;

  /** Multiples of this stay whole when they are divided by a small coefficient. */
  private static final Fraction COARSE = Fraction.of(2520);

  private static final Fraction TEN = Fraction.of(10);
  private static final Fraction TWO = Fraction.of(2);

  private final Set<Fraction> used;

  private final int gap;
  private final boolean wide;
  private long seed = 1;

  /** The numbers between two bounds, of which either may be missing. */
  record Interval(@Nullable Fraction low, @Nullable Fraction high) {
    static final Interval ALL = new Interval(null, null);

    Interval from(Fraction bound) {
      return low == null || bound.compareTo(low) > 0 ? new Interval(bound, high) : this;
    }

    Interval to(Fraction bound) {
      return high == null || bound.compareTo(high) < 0 ? new Interval(low, bound) : this;
    }

    boolean isEmpty() {
      return low != null && high != null && low.compareTo(high) > 0;
    }
  }

  /** Each attempt makes the values larger and less regular, so that their sums differ too. */
  Spread(Set<Fraction> literals, int attempt) {
    this.used = new HashSet<>(literals);

    this.wide = attempt == ATTEMPTS - 1;
    this.gap = wide ? 4000 : 1 + 19 * attempt;
  }

  /** An integer in the interval, or else a number that is at an end only if it must be. */
  Fraction choose(Interval room, boolean integer) {
    Fraction low = room.low();
    Fraction high = room.high();
    Fraction value;
    if (low != null && high != null) {
      value = low.compareTo(high) >= 0 ? low : inside(low, high, integer);
    } else {
      Fraction unit = wide ? COARSE : Fraction.ONE;
      Fraction step = high == null ? unit : unit.negate();
      Fraction bound = high != null ? high : low != null ? low : Fraction.ZERO;
      value = bound.over(step).floor().plus(Fraction.of(1 + random(gap))).times(step);
      while (used.contains(value)) {
        value = value.plus(step);
      }
    }
    used.add(value);
    return value;
  }

  /** An unused value with few digits near the middle. An integer may have to do with less. */
  private Fraction inside(Fraction low, Fraction high, boolean integer) {
    Fraction width = high.plus(low.negate());
    Fraction middle =
        low.plus(
            wide
                ? width.times(Fraction.of(300 + random(400))).over(Fraction.of(1000))
                : width.over(TWO));
    Fraction step = wide && width.compareTo(COARSE.times(TEN)) > 0 ? COARSE : Fraction.ONE;
    while (wide && !integer && width.over(step).compareTo(COARSE) < 0) {
      step = step.over(TEN);
    }
    while (true) {
      Fraction found = unused(middle, step, low, high, integer);
      if (found != null) {
        return found;
      } else if (integer && step.equals(Fraction.ONE)) {
        return low;
      }
      step = step.equals(COARSE) ? Fraction.ONE : step.over(TEN);
    }
  }

  private @Nullable Fraction unused(
      Fraction middle, Fraction step, Fraction low, Fraction high, boolean closed) {
    Fraction start = middle.over(step).floor();
    int least = closed ? 0 : 1;
    for (int i = 0, misses = 0; misses < 3; i++) {
      Fraction value = start.plus(Fraction.of(i % 2 == 0 ? -i / 2 : i / 2 + 1)).times(step);
      boolean within = value.compareTo(low) >= least && high.compareTo(value) >= least;
      if (within && !used.contains(value)) {
        return value;
      }
      misses = within ? 0 : misses + 1;
    }
    return null;
  }

  private int random(int bound) {
    seed = seed * 6364136223846793005L + 1442695040888963407L;
    return (int) (seed >>> 40) % bound;
  }
}
