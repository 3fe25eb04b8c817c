package beth.syntax;

import java.util.Locale;
import java.util.Optional;

/** Finds the known name that a mistyped one was likely meant to be. */
public final class Spelling {
  private static final int LONGEST = 100;

  private Spelling() {}

  /** The text {@code ; did you mean 'x'?} to end a message with, or nothing. */
  public static String suggestion(String name, Iterable<String> known) {
    return nearest(name, known).map(near -> "; did you mean '" + near + "'?").orElse("");
  }

  /** The first of the nearest names, if a third of the letters at most differ, case aside. */
  public static Optional<String> nearest(String name, Iterable<String> known) {
    String best = null;
    int bound = name.length() > LONGEST ? 0 : (name.length() + 1) / 3 + 1;
    for (String candidate : known) {
      if (Math.abs(candidate.length() - name.length()) < bound) {
        int distance = distance(name.toLowerCase(Locale.ROOT), candidate.toLowerCase(Locale.ROOT));
        if (distance < bound) {
          best = candidate;
          bound = distance;
        }
      }
    }
    return Optional.ofNullable(best);
  }

  /** Edit distance, where swapping two neighbours is one edit. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        int best = i + j;
        if (i > 0 && j > 0) {
          int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
          best = Math.min(change, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        }
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          best = Math.min(best, cost[i - 2][j - 2] + 1);
        }
        cost[i][j] = best;
      }
    }
    return cost[a.length()][b.length()];
  }
}
