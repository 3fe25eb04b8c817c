package beth.data;

import beth.nrc.Type;
import beth.syntax.Printer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * What reading one file drops or has to guess. A path names a place in a row, such as {@code
 * orders[].tags}, and is empty for the outermost collection.
 */
public final class Losses {
  private static final int MOST_SHOWN = 12;
  private static final int LONGEST_TYPE = 60;

  /** What was counted, and the words around the count. */
  private record Loss(String before, String noun, String after) {}

  private final Map<Loss, Long> counts = new LinkedHashMap<>();
  private final List<String> doubts = new ArrayList<>();

  /** Members that were dropped from a set, as each repeats another. */
  public void repeats(String path, Type set, long count) {
    String noun = path.isEmpty() ? "repeated row" : "repeated member";
    add("dropped ", count, noun, in(path) + "; " + listOf(set) + " keeps repeats");
  }

  /** Arrays that were read as sets, and will come back in another order. */
  public void order(String path, Type set, long arrays) {
    add("dropped the order of ", arrays, "array", in(path) + "; " + listOf(set) + " keeps it");
  }

  /** Values of a field that the type lacks, with a declaration such as {@code city: String}. */
  public void undeclared(String path, String declaration, long count) {
    String field = " of the undeclared field " + Fault.quote(path);
    add("dropped ", count, "value", field + "; " + brief(declaration) + " keeps it");
  }

  /** Counts things, for a message with these words around the count. */
  void add(String before, long count, String noun, String after) {
    if (count > 0) {
      counts.merge(new Loss(before, noun, after), count, Long::sum);
    }
  }

  /** Notes that the file could have been read in another way. */
  public void doubt(String message) {
    doubts.add(message);
  }

  static String in(String path) {
    return path.isEmpty() ? "" : " in '" + path + "'";
  }

  static String brief(String declaration) {
    return declaration.length() > LONGEST_TYPE
        ? "the type from 'beth schema'"
        : declaration.replaceAll("\\p{Cc}", " ");
  }

  private static String listOf(Type set) {
    String element = Printer.type(set.element());
    return "the list type [" + (element.length() > LONGEST_TYPE ? "..." : element) + "]";
  }

  /** A line for each kind of loss at each place. */
  public List<String> messages() {
    List<String> lines = new ArrayList<>(doubts);
    counts.forEach(
        (loss, count) -> lines.add(loss.before + counted(count, loss.noun) + loss.after));
    if (lines.size() > MOST_SHOWN) {
      int more = lines.size() - MOST_SHOWN + 1;
      lines.subList(MOST_SHOWN - 1, lines.size()).clear();
      lines.add(more + " more losses; 'beth schema' prints a type that loses nothing");
    }
    return lines;
  }

  static String counted(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }
}
