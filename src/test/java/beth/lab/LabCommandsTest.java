package beth.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.cli.Main;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands export, grow, soak and bench, as a user runs them. */
class LabCommandsTest {
  @TempDir Path folder;

  private static String run(int status, String line, String... more) {
    List<String> words = new ArrayList<>(List.of(line.split(" ", -1)));
    words.addAll(List.of(more));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    PrintStream both = new PrintStream(bytes, true, UTF_8);
    assertEquals(status, Main.run(words, both, both), () -> bytes.toString(UTF_8));
    return bytes.toString(UTF_8);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          0 ; export specs/spec/group.beth               ; (check-sat)
          0 ; export --format tptp specs/spec/group.beth ; tff(determined, conjecture,
          2 ; export --format json specs/spec/group.beth ; --format takes smtlib or tptp
          2 ; export --task 2 specs/spec/group.beth      ; choose a task from 1 to 1
          0 ; grow deep 2                                ; invert L1, L2
          0 ; grow random 2                              ; var T1
          2 ; grow tall 2                                ; FAMILY is wide, views, chain, deep, columns
          2 ; grow deep 0                                ; N is a whole number from 1 to 50
          2 ; bench --only peers,speed                   ; --only takes some of peers, ablation
          2 ; bench specs/sql                            ; the benchmark takes only .beth files
          2 ; soak --count none                          ; --count takes a whole number
          """)
  void prints(int status, String line, String expected) {
    String output = run(status, line);
    assertTrue(output.contains(expected), output);
  }

  @Test
  void soakCountsEveryProblemOnce() throws IOException {
    run(0, "soak --count 24 --jobs 2 --timeout 0.3 --results", folder.toString());
    List<String> rows = Files.readAllLines(folder.resolve("soak.csv"));
    assertEquals("family,intuitionistic,classical,refuted,unknown,wrong,crashed", rows.get(0));
    String[] all = rows.get(rows.size() - 1).split(",", -1);
    assertEquals(24, Arrays.stream(all).skip(1).mapToInt(Integer::parseInt).sum());
    assertTrue(Files.readString(folder.resolve("summary.md")).contains("24 random problems"));
  }

  @Test
  void benchWritesARowForEachTrialAndAPlot() throws IOException {
    String output =
        run(0, "bench --only peers specs/invert/tagged-union.beth --results", folder.toString());
    List<String> rows = Files.readAllLines(folder.resolve("peers.csv"));
    assertTrue(rows.get(0).startsWith("problem,prover,outcome,total_ms,lower_ms,search_ms,"));
    assertTrue(rows.get(1).contains("tagged-union.beth,Beth,determined,"), rows.get(1));
    assertTrue(rows.get(2).contains("tagged-union.beth,Z3,determined,"), rows.get(2));
    assertTrue(output.contains("| Beth's total over the best peer's"), output);
    assertTrue(Files.readString(folder.resolve("cactus.svg")).contains("<polyline"));
  }
}
