package beth.data;

import java.util.Map;
import java.util.function.LongPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * How many of the objects at one place have each key. This tells a map, whose keys are data, from a
 * record, whose keys are names. Either reads the objects without loss.
 */
record KeyCounts(long objects, Map<String, Long> counts) {
  /** Numbers, dates, paths, addresses and hashes. */
  private static final Pattern DATA =
      Pattern.compile("(?s)[-+]?[0-9].*|.*\\S[/@]\\S.*|(.*?[0-9]){4}.*");

  private static final int MANY = 12;
  private static final int VERY_MANY = 50;

  /**
   * Whether the objects are maps.
   *
   * @param uniform whether all their values are of one kind
   * @param inner the keys of those values
   */
  boolean isMap(boolean uniform, KeyCounts inner) {
    int size = counts.size();
    if (!areLabels()) {
      return true;
    }
    boolean alike =
        uniform && (inner.counts.isEmpty() || inner.keys(n -> 2 * n > inner.objects) > 0);
    boolean data =
        3 * counts.keySet().stream().filter(key -> DATA.matcher(key).matches()).count() > 2L * size;
    long constant = keys(n -> n == objects);
    if (objects == 1) {
      return data ? uniform || size >= MANY : alike && size >= (inner.objects > 0 ? 4 : VERY_MANY);
    }
    // Names soon stop being new, so few of them are seen only once.
    boolean open = keys(n -> n == 1) * (size < MANY ? 2 : 4) >= size && size > 2;
    boolean sparse =
        size >= VERY_MANY && 10 * counts.values().stream().mapToLong(n -> n).sum() < objects * size;
    boolean varying = size < MANY ? constant == 0 : 4 * constant < size;
    return varying && (data || (alike && (open || sparse)));
  }

  /** A record with no labels, or with 1 to n, is a tuple, and would be written as an array. */
  private boolean areLabels() {
    return !IntStream.rangeClosed(1, counts.size())
            .allMatch(i -> counts.containsKey(Integer.toString(i)))
        && counts.keySet().stream()
            .noneMatch(key -> key.isEmpty() || key.chars().anyMatch(Character::isISOControl));
  }

  private long keys(LongPredicate count) {
    return counts.values().stream().filter(count::test).count();
  }
}
