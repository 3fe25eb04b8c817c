package beth.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportFileTest {
  private static final String GROUP = "specs/spec/group.beth";

  @TempDir Path folder;

  @Test
  void theReportHasEveryTaskInOrderAndLeavesTheOutputAlone() throws IOException {
    Path page = Files.writeString(folder.resolve("run.html"), "an earlier report");
    String refuted = "specs/refute/flatten-without-key.beth";
    String sql = "specs/sql/semijoin-from-join.sql";
    Run run = Run.of("synth", "--report", page, GROUP, "missing.beth", refuted, sql);
    assertEquals(2, run.status());
    assertEquals(Run.of("synth", GROUP, refuted, sql).out(), run.out());
    String html = Files.readString(page);
    assertEquals(
        List.of("synthesized", "error", "refuted", "synthesized"),
        Pattern.compile("data-verdict=\"(\\w+)")
            .matcher(html)
            .results()
            .map(found -> found.group(1))
            .toList());
    assertTrue(html.contains("missing.beth: no such file"));
    try (Stream<Path> files = Files.list(folder)) {
      assertEquals(List.of(page), files.toList());
    }
  }

  @Test
  void aBadPlaceIsRefusedBeforeTheRun() throws IOException {
    Path problem = Files.copy(Path.of(GROUP), folder.resolve("a.beth"));
    assertRefused(problem, "ends in .html");
    assertEquals(-1, Files.mismatch(problem, Path.of(GROUP)));
    assertRefused(folder.resolve("missing/run.html"), "its folder does not exist");
    assertRefused(Files.createDirectory(folder.resolve("folder.html")), "not a plain file");
  }

  private static void assertRefused(Path page, String cause) {
    Run run = Run.of("synth", "--report", page, GROUP);
    assertEquals(List.of(2, ""), List.of(run.status(), run.out()));
    assertTrue(run.err().contains(cause), run.err());
  }
}
