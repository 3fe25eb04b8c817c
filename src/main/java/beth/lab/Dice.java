package beth.lab;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/** Seeded choices, the same on every platform. */
public final class Dice {
  private final Random random;

  public Dice(long seed) {
    // Random's first draws are nearly equal for neighbouring seeds, so the seed is mixed first.
    random = new Random(new SplittableRandom(seed).nextLong());
  }

  /** A number from {@code low} to {@code high}, both included. */
  public int between(int low, int high) {
    return low + random.nextInt(high - low + 1);
  }

  public boolean percent(int chance) {
    return random.nextInt(100) < chance;
  }

  public <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** A choice that leans towards the end of the list. */
  <T> T pickLate(List<T> choices) {
    return choices.get(Math.max(random.nextInt(choices.size()), random.nextInt(choices.size())));
  }

  <T> List<T> shuffled(List<T> items) {
    List<T> copy = new ArrayList<>(items);
    Collections.shuffle(copy, random);
    return copy;
  }
}
