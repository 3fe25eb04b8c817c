package beth.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SynthCommandTest {
  private static final String SOLVABLE = "var R : {Int} let V = { (x, 1) | x <- R } invert V\n";
  private static final String LOSSY = "var b : Bool let V = b or true invert V\n";
  private static final String ENDLESS = "specs/unknown/powerset.beth";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }

  private static List<String> values(Run run, String key) {
    String pattern = ".*?\"" + key + "\":\"([^\"]*)\".*";
    return run.lines().stream().map(line -> line.replaceFirst(pattern, "$1")).toList();
  }

  @Test
  void theWeightiestVerdictGivesTheStatus() throws IOException {
    Path solvable = file("a.beth", SOLVABLE);
    Path lossy = file("b.beth", LOSSY);
    assertEquals(0, Run.of("synth", solvable).status());
    assertEquals(1, Run.of("synth", lossy, solvable).status());
    assertEquals(3, Run.of("synth", "--timeout", "0.2", ENDLESS, lossy).status());
    assertEquals(2, Run.of("synth", "--timeout", "0.01", "missing.beth", ENDLESS).status());
  }

  @Test
  void jsonHasOneLineForEachTaskOrBadFile() throws IOException {
    Path bad = file("bad.beth", "var x : Itn");
    Run run = Run.of("synth", "--json", file("a.beth", SOLVABLE), bad, file("b.beth", LOSSY));
    assertEquals(List.of("synthesized", "error", "refuted"), values(run, "verdict"));
    assertEquals("intuitionistic", values(run, "logic").get(0));
    assertEquals(
        "{\"file\":\"@\",\"target\":null,\"verdict\":\"error\",\"millis\":0,\"message\":"
            + "\"@:1:9: unknown type 'Itn'; did you mean 'Int'?\"}",
        run.lines()
            .get(1)
            .replace(bad.toString(), "@")
            .replaceFirst("millis\":\\d+", "millis\":0"));
    String pair = "\\{\"first\":\\{\"b\":(true|false)},\"second\":\\{\"b\":(true|false)}}";
    assertTrue(run.lines().get(2).matches(".*\"counterexample\":" + pair + ",\"suggestions\":.*"));
    assertTrue(run.err().contains("1 | var x : Itn"), run.err());
    assertTrue(run.err().matches("(?s).*\nrefuted +1 .*b.beth: b\n.*3 tasks in .*"), run.err());
  }

  @ParameterizedTest
  @CsvSource({"auto, tableau, 0", "tableau, tableau, 0", "guided, guided, [1-9][0-9]*"})
  void theSearchThatIsNamedIsTheOneThatWon(String search, String winner, String queries) {
    Run run = Run.of("synth", "--json", "--stats", "--search", search, "specs/spec/group.beth");
    assertEquals(List.of(winner), values(run, "search"));
    assertTrue(run.lines().get(0).contains("\"certified\":true"));
    assertTrue(
        run.err().matches("(?s).*\n" + winner + " +[0-9]+ +" + queries + " +1\n.*"), run.err());
  }

  @Test
  void foldersAreSortedAndHiddenFilesPassedOver() throws IOException {
    List<Path> files =
        List.of(file("a/z.beth", SOLVABLE), file("b.beth", ""), file("c/d/e.BETH", SOLVABLE));
    file("._b.beth", "");
    file(".git/x.beth", "");
    file("notes.txt", "");
    Files.createSymbolicLink(folder.resolve("c/loop"), folder);
    Path empty = Files.createDirectory(folder.resolve("empty"));
    Run run = Run.of("synth", "--json", folder, empty);
    assertEquals(
        Stream.concat(files.stream(), Stream.of(empty)).map(Path::toString).toList(),
        values(run, "file"));
    assertTrue(run.lines().get(1).contains("there is no task"));
    assertTrue(run.lines().get(3).contains("holds no .beth or .sql file"));
  }

  @Test
  void everyProofGetsItsOwnFileAndChecks() throws IOException {
    Path twice = file("a.beth", SOLVABLE + "synthesize V from R");
    List<Path> problems =
        List.of(
            twice,
            twice,
            file("a.task1.beth", SOLVABLE),
            file("b.beth", SOLVABLE),
            file("c/B.beth", SOLVABLE));
    Path proofs = folder.resolve("new/proofs");
    Run run =
        Run.of(
            "synth",
            "--json",
            "--proofs",
            proofs,
            twice,
            problems.get(2),
            problems.get(3),
            problems.get(4));
    List<String> names = List.of("a.task1", "a.task2", "a.task1~2", "b", "B~2");
    for (int i = 0; i < names.size(); i++) {
      Path proof = proofs.resolve(names.get(i) + ".proof");
      assertEquals(proof.toString(), values(run, "proof").get(i));
      Run check = Run.of("check", problems.get(i), proof);
      assertEquals(0, check.status(), check.err());
      assertTrue(check.out().contains(values(run, "expression").get(i)), check.out());
    }
    try (Stream<Path> written = Files.list(proofs)) {
      assertEquals(names.size(), written.count());
    }
  }

  @Test
  void aProofThatCannotBeWrittenIsAnError() throws IOException {
    file("proofs/a.proof/occupied", "");
    Run run = Run.of("synth", "--proofs", folder.resolve("proofs"), file("a.beth", SOLVABLE));
    assertEquals(2, run.status());
    assertTrue(run.err().contains("a.proof: the proof cannot be written"), run.err());
  }

  @Test
  void checkTellsABadProofFromABadPath() throws IOException {
    Path problem = file("a.beth", SOLVABLE);
    Path unfinished = file("a.proof", Run.of("sequent", problem).out());
    assertTrue(Files.readString(unfinished).startsWith("beth proof"));
    Run run = Run.of("check", problem, unfinished);
    assertEquals(
        List.of(1, List.of(unfinished + ": not valid")), List.of(run.status(), run.lines()));
    assertTrue(run.err().startsWith(unfinished + ":"));
    assertEquals(2, Run.of("check", problem, folder.resolve("missing.proof")).status());
  }

  @Test
  void theLogicCanBeRestricted() {
    String classical = "specs/classical/two-sets.beth";
    assertTrue(Run.of("synth", classical).out().contains("logic: classical"));
    Run run = Run.of("synth", "--logic", "intuitionistic", "--timeout", "0.5", classical);
    assertEquals(3, run.status());
    assertFalse(run.out().contains("synthesized"));
  }
}
