package beth.data;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Finds a field among the names that a file uses. */
public final class FieldFinder {
  private static final Pattern SEPARATORS = Pattern.compile("[\\s\\p{Z}\\p{Cf}_-]");

  private FieldFinder() {}

  /**
   * The positions of the names that mean a label: those equal to it, or failing that those that
   * differ only in case, spaces, hyphens and underscores and are not exactly another label.
   */
  public static List<Integer> find(String label, List<String> labels, List<String> names) {
    List<Integer> exact = new ArrayList<>();
    List<Integer> close = new ArrayList<>();
    String folded = fold(label);
    boolean named = names.contains(label);
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      if (name.equals(label)) {
        exact.add(i);
      } else if (!named && fold(name).equals(folded) && !labels.contains(name)) {
        close.add(i);
      }
    }
    if (!exact.isEmpty()) {
      return exact;
    }
    // One name must not serve two labels.
    boolean rival =
        labels.stream()
            .anyMatch(l -> !l.equals(label) && fold(l).equals(folded) && !names.contains(l));
    return rival ? List.of() : close;
  }

  /** Whether two names differ at most in case, spaces, hyphens and underscores. */
  static boolean alike(String first, String second) {
    return fold(first).equals(fold(second));
  }

  static String fold(String name) {
    String composed = Normalizer.normalize(name, Normalizer.Form.NFKC);
    return SEPARATORS.matcher(composed).replaceAll("").toLowerCase(Locale.ROOT);
  }
}
