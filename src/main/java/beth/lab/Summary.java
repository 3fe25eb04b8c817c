package beth.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;

/** The file {@code summary.md}. A run replaces its own sections and leaves the others. */
public final class Summary {
  private static final String OPENING =
      "# Results\n\nWritten by `beth bench` and `beth soak`. The method is in"
          + " [docs/benchmarks.md](../docs/benchmarks.md).\n";

  private Summary() {}

  /** Writes a section under its heading, with the date and the machine, and returns it. */
  public static String update(Path results, String heading, String body) throws IOException {
    Path file = results.resolve("summary.md");
    String old = Files.exists(file) ? Files.readString(file) : OPENING;
    String start = "## " + heading + "\n";
    String section = start + "\n" + body + "\n" + machine() + "\n";
    int from = old.indexOf("\n" + start);
    int to = from < 0 ? -1 : old.indexOf("\n## ", from + 1);
    String before = from < 0 ? old : old.substring(0, from);
    Files.writeString(file, before + "\n" + section + (to < 0 ? "" : old.substring(to)));
    return section;
  }

  private static String machine() throws IOException {
    Path cpuInfo = Path.of("/proc/cpuinfo");
    List<String> lines = Files.isReadable(cpuInfo) ? Files.readAllLines(cpuInfo) : List.of();
    String processor =
        lines.stream()
            .filter(line -> line.startsWith("model name"))
            .map(line -> line.substring(line.indexOf(':') + 1).strip())
            .findFirst()
            .orElse(System.getProperty("os.arch"));
    return "Measured on %s: %s cores of %s, %s, Java %s."
        .formatted(
            LocalDate.now(ZoneOffset.UTC),
            Runtime.getRuntime().availableProcessors(),
            processor,
            System.getProperty("os.name"),
            System.getProperty("java.version"));
  }
}
