package beth.compile;

import java.util.HashSet;
import java.util.Locale;
import java.util.Set;

/** Hands out names that SQL, which ignores case even inside quotes, keeps apart. */
final class FreshNames {
  private final Set<String> taken = new HashSet<>();

  /** The wanted name itself wherever SQL can hold it, and else one like it. */
  String closestTo(String wanted) {
    String stem = wanted.isEmpty() ? "_" : wanted.replaceAll("[\\p{Cc}\\p{Cs}]", "_");
    String name = stem;
    for (int n = 2; !take(name); n++) {
      name = stem + "_" + n;
    }
    return name;
  }

  /** A name that needs no quotes. It ends in a number, which keeps it clear of keywords. */
  String plain(String hint) {
    String letters = hint.replaceAll("[^A-Za-z]", "").toLowerCase(Locale.ROOT);
    String stem = letters.isEmpty() ? "c" : letters.substring(0, Math.min(letters.length(), 20));
    int n = 1;
    while (!take(stem + n)) {
      n++;
    }
    return stem + n;
  }

  private boolean take(String name) {
    return taken.add(name.toLowerCase(Locale.ROOT));
  }
}
