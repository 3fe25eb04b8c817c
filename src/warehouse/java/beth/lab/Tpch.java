package beth.lab;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;

/** The schema of TPC-H, with summary views and reports. */
final class Tpch {
  /** The tables that a rewriting may read beside the views. */
  static final List<String> KEPT = List.of("region", "nation", "supplier", "customer", "part");

  private Tpch() {}

  /** A query, and a model-written rewriting of it. */
  record Report(String name, String query, String reference) {}

  static String text(String name) throws IOException {
    try (InputStream in = Tpch.class.getResourceAsStream("/tpch/" + name + ".sql")) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  static String declarations() throws IOException {
    return text("tables") + text("references") + text("views");
  }

  static List<Report> reports() throws IOException {
    return Pattern.compile("\n\n-- (.*)\n([^;]*);([^;]*);")
        .matcher(text("reports"))
        .results()
        .map(found -> new Report(found.group(1), found.group(2), found.group(3)))
        .toList();
  }
}
