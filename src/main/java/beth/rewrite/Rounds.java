package beth.rewrite;

import beth.nrc.Deadline;
import java.util.Optional;
import java.util.function.IntFunction;

/** Searches of growing effort. */
final class Rounds {
  /** Past this round, budgets outgrow any time limit. */
  private static final int LAST = 10;

  private Rounds() {}

  /** What the first round from 0 finds, unless the time is up before. */
  static <T> Optional<T> first(IntFunction<Optional<T>> round) {
    try {
      return among(0, LAST, round);
    } catch (Deadline.Expired e) {
      return Optional.empty();
    }
  }

  /** What the first of some levels of effort finds. Both ends are tried. */
  static <T> Optional<T> among(int from, int to, IntFunction<Optional<T>> search) {
    Optional<T> found = Optional.empty();
    for (int level = from; level <= to && found.isEmpty(); level++) {
      found = search.apply(level);
    }
    return found;
  }
}
