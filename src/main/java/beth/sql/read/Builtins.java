package beth.sql.read;

import beth.sql.SqlDialect;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/** The table of built-in functions and operators, whose format {@code functions.txt} describes. */
final class Builtins {
  /** The lines for each name. They are taken apart only when the name is used. */
  private static final Map<String, List<Line>> LINES = load();

  private static final Map<Line, List<Signature>> SIGNATURES = new ConcurrentHashMap<>();

  private record Line(String dialects, String category, String signatures) {}

  /** One overload, with the class of its line. */
  record Signature(String category, List<String> parameters, String result) {
    /** The parameter for each of so many arguments, or too few or too many. */
    List<String> parameters(int count) {
      List<String> all = new ArrayList<>();
      for (String parameter : parameters) {
        boolean repeats = parameter.endsWith("*");
        if (!repeats && !parameter.endsWith("?")) {
          all.add(parameter);
          continue;
        }
        for (int left = repeats ? count : 1; left > 0 && all.size() < count; left--) {
          all.add(parameter.substring(0, parameter.length() - 1));
        }
      }
      return all;
    }
  }

  private Builtins() {}

  private static Map<String, List<Line>> load() {
    Map<String, List<Line>> lines = new HashMap<>();
    try (InputStream in =
        Objects.requireNonNull(Builtins.class.getResourceAsStream("functions.txt"))) {
      String dialects = "";
      for (String text : new String(in.readAllBytes(), StandardCharsets.UTF_8).split("\n", -1)) {
        if (text.startsWith("[")) {
          dialects = text;
        } else if (!text.isEmpty() && !text.startsWith("--")) {
          String[] fields = text.split(" ", 3);
          Line line = new Line(dialects, fields[1], fields.length > 2 ? fields[2] : "");
          for (String name : fields[0].replace("similar_to", "similar to").split(",", -1)) {
            lines.computeIfAbsent(name, unused -> new ArrayList<>()).add(line);
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return lines;
  }

  /** The lines of the dialect, and then those that hold for any. */
  private static List<Line> lines(SqlDialect dialect, String name) {
    String section = dialect.meansPostgres() ? "postgres" : SqlNames.lower(dialect.name());
    List<Line> lines = new ArrayList<>(LINES.getOrDefault(name, List.of()));
    lines.removeIf(line -> !line.dialects().contains(section) && !line.dialects().equals("[any]"));
    return lines;
  }

  /** The class of a name, or the empty string for one that is not known. */
  static String category(SqlDialect dialect, String name) {
    List<Line> lines = lines(dialect, name);
    if (!lines.isEmpty()) {
      return lines.get(0).category();
    }
    // Another engine's function of the same name is the best evidence of what this one is.
    return LINES.getOrDefault(name, List.of()).stream()
        .map(Line::category)
        .filter(category -> category.matches("aggregate!?|window!?|stable|bare"))
        .findFirst()
        .map(category -> category.equals("bare") ? "stable" : category)
        .orElse(name.matches("(pg|lo|txid|has|dblink)_.*") ? "volatile" : "");
  }

  /** The overloads. A later one replaces an earlier one with the same parameters. */
  static List<Signature> signatures(SqlDialect dialect, String name) {
    List<Signature> all = new ArrayList<>();
    for (Line line : lines(dialect, name)) {
      for (Signature signature : SIGNATURES.computeIfAbsent(line, Builtins::expand)) {
        all.removeIf(earlier -> earlier.parameters().equals(signature.parameters()));
        all.add(signature);
      }
    }
    return all;
  }

  private static List<Signature> expand(Line line) {
    List<Signature> all = new ArrayList<>();
    for (String pattern : words(line.signatures(), " ")) {
      int colon = pattern.indexOf(':');
      for (String type : colon < 0 ? List.of("") : words(pattern.substring(0, colon), "\\|")) {
        String[] sides = pattern.substring(colon + 1).replace("#", type).split(">", 2);
        all.add(new Signature(line.category(), words(sides[0], ","), sides[1]));
      }
    }
    return all;
  }

  private static List<String> words(String text, String separator) {
    return text.isEmpty() ? List.of() : List.of(text.split(separator, -1));
  }
}
