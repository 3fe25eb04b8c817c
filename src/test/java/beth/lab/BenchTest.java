package beth.lab;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import beth.export.SmtLib;
import beth.lab.Trial.Outcome;
import beth.nrc.Evaluator;
import beth.nrc.Value;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;

/** The benchmark's bookkeeping. No test depends on how long anything takes. */
class BenchTest {
  private static final Duration LIMIT = Duration.ofMinutes(1);

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void eachFamilysReferenceIsRight(Growth family) {
    for (int size = 1; size <= 3; size++) {
      Specimen problem = family.specimen(size);
      List<Map<String, Value>> instances = problem.instances(size, 15);
      assertTrue(instances.size() >= 5, "only " + instances.size() + " valid instances");
      for (Map<String, Value> instance : instances) {
        assertEquals(
            Evaluator.evaluate(problem.task().target(), instance),
            Evaluator.evaluate(problem.reference().orElseThrow(), instance));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void anInstalledPeerReadsTheExport(int index) throws IOException {
    External peer = External.all(folder).get(index);
    assumeTrue(peer.version().isPresent(), peer.title() + " is not installed");
    assertEquals(
        Outcome.DETERMINED, peer.attempt(Specs.named("invert/tagged-union"), LIMIT).outcome());
  }

  @Test
  void theAblationAnswersEachProblemAgainWithoutItsWinner() throws IOException {
    List<Specimen> problems = List.of(Specs.named("spec/group"), Specs.named("refute/pick-any"));
    PrintStream log =
        new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8);
    String summary =
        new AblationPart(new Setup(folder, problems, List.of(), LIMIT, folder, log)).run(0);
    assertTrue(summary.contains("| 0 | 2 | 0 | 0 |"), summary);
    assertTrue(summary.contains("| `tableau` has wins of its own | 0 | **no** |"), summary);
    assertTrue(summary.contains("outside `hard` | 1 of 1 | yes |"), summary);
    assertTrue(
        Files.readString(folder.resolve("ablation.csv"))
            .contains("group.beth,sampling bounded guided,settled,guided,"));
  }

  @Test
  void aMissingPeerHasNoVersion() {
    List<String> command = List.of(folder.resolve("absent").toString());
    assertEquals(Optional.empty(), new External("none", command, new SmtLib(), folder).version());
  }

  @Test
  void aChildIsStoppedAtItsLimit() throws IOException {
    Child child = Child.run(List.of("sleep", "600"), Duration.ofMillis(50), folder);
    assertTrue(child.status().isEmpty());
    IOException failure = assertThrows(IOException.class, () -> child.expecting(0, "sleep"));
    assertEquals("sleep did not finish: ", failure.getMessage());
  }

  @Test
  void aVerdictAgainstTheExpectedOneIsNotCountedAsDecided() {
    Trial refuted = new Trial(Outcome.REFUTED, Duration.ZERO);
    assertEquals(Outcome.WRONG, refuted.judged(Specs.named("spec/group")).outcome());
    assertFalse(refuted.judged(Specs.named("spec/group")).decided());
    assertTrue(refuted.judged(Specs.named("refute/pick-any")).decided());
  }

  @Test
  void aTargetHoldsUpToItsBound() {
    Targets targets = new Targets();
    targets.ratio("a", Duration.ofMillis(30), Duration.ofMillis(2), 15);
    targets.ratio("b", Duration.ofMillis(31), Duration.ofMillis(2), 15);
    assertEquals(
        """
        | target | measured | holds |
        | --- | --- | --- |
        | a is at most 15.00 | 30.00 ms / 2.00 ms = 15.00 | yes |
        | b is at most 15.00 | 31.00 ms / 2.00 ms = 15.50 | **no** |
        """,
        targets.markdown());
  }

  @Test
  void theDataBenchmarkMeasuresEachWorkloadAtThreeSizes() throws IOException {
    DataBenchmark.run(folder, 100, new PrintStream(OutputStream.nullOutputStream()));
    List<String> lines = Files.readAllLines(folder.resolve("data.csv"));
    assertEquals(10, lines.size());
    assertTrue(lines.get(9).startsWith("view-join,10000,parquet-to-parquet,"), lines.get(9));
  }

  @Test
  void dataTargetsAreReadFromTheDataBenchmarksFile() throws IOException {
    Path csv =
        Files.writeString(
            folder.resolve("data.csv"),
            """
            workload,rows,measure,beth_ms,direct_ms,beth_over_direct,growth,direct_growth
            join,1,query,0.2,0.1,2.00,,
            join,10,query,1.6,1.0,1.60,11.50,10.00
            join,100,parquet-to-parquet,9.0,,,,
            """);
    assertEquals(
        """
        | target | measured | holds |
        | --- | --- | --- |
        | `join` on 10 rows over direct SQL is at most 1.50 | 1.6 ms / 1.0 ms = 1.60 | **no** |
        | `join` on 10 rows grows from a tenth as many at most 1.2 times as much as direct SQL | 11.50 against 10.00 | yes |
        | `join` on 100 rows finishes with DuckDB held to 2 GB | 9.0 ms | yes |
        """,
        DataPart.targets(csv).markdown());
  }

  @Test
  void aRunReplacesOnlyItsOwnSection() throws IOException {
    Summary.update(folder, "First", "old one\n");
    Summary.update(folder, "Second", "two\n");
    Summary.update(folder, "First", "new one\n");
    List<String> lines =
        Files.readAllLines(folder.resolve("summary.md")).stream()
            .filter(line -> line.matches("## .*|.* one|two"))
            .toList();
    assertEquals(List.of("## First", "new one", "## Second", "two"), lines);
  }

  @Test
  void chartsAreWellFormedEvenWithoutPoints() throws Exception {
    Chart chart = new Chart("title", "N");
    chart.add("none", List.of());
    chart.add("some", List.of(new Chart.Point(1, Duration.ZERO), new Chart.Point(9, LIMIT)));
    String svg = Chart.svg(List.of(chart, new Chart("empty", "N")));
    Document image =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(svg)));
    assertEquals(2, image.getElementsByTagName("polyline").getLength());
    assertFalse(svg.contains("NaN") || svg.contains("Infinity"));
  }
}
