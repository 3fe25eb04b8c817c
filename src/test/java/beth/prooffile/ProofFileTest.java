package beth.prooffile;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.lab.Specimen;
import beth.nrc.Deadline;
import beth.nrc.Evaluator;
import beth.nrc.Problem;
import beth.nrc.Task;
import beth.nrc.Value;
import beth.rewrite.RewriteProblem;
import beth.rewrite.SqlProofFile;
import beth.sql.script.ScriptReader;
import beth.syntax.InputException;
import beth.syntax.Language;
import beth.syntax.Printer;
import beth.syntax.Source;
import beth.synth.Logic;
import beth.synth.Options;
import beth.synth.Synthesizer;
import beth.synth.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ProofFileTest {
  private static final Problem GROUP = problem("specs/spec/group.beth");
  private static final String PROOF = proofOf(GROUP, 1);

  private static Problem problem(String path) {
    return Language.problem(Source.read(Path.of(path)));
  }

  private static String proofOf(Problem problem, int number) {
    Task task = problem.tasks().get(number - 1);
    Verdict verdict = Synthesizer.answer(task, Options.DEFAULT, Deadline.never());
    return ProofFile.write(((Verdict.Synthesized) verdict).theorem(), number);
  }

  private static ProofFile.Checked check(Problem problem, String proof) {
    return ProofFile.check(problem, new Source("p.proof", proof));
  }

  private static String refusal(Problem problem, String proof) {
    return assertThrows(InputException.class, () -> check(problem, proof)).getMessage();
  }

  @Test
  void aWrittenProofCertifiesTheProgramThatWasPrinted() {
    ProofFile.Checked checked = check(GROUP, PROOF);
    assertEquals(
        "{ (f.1, { g.2 | g <- F, g.1 = f.1 }) | f <- F }", Printer.line(checked.program()));
    assertEquals(Logic.INTUITIONISTIC, checked.logic());
  }

  @Test
  void thePapersProofGivesTheDistinguishers() {
    Specimen specimen = Specimen.of(Source.read(Path.of("specs/spec/distinguishers.beth")));
    ProofFile.Checked checked =
        ProofFile.check(
            specimen.problem(), Source.read(Path.of("specs/spec/distinguishers.proof")));
    assertEquals(Logic.INTUITIONISTIC, checked.logic());
    List<Map<String, Value>> instances = specimen.instances(1, 50);
    assertEquals(50, instances.size());
    for (Map<String, Value> instance : instances) {
      assertEquals(instance.get("O"), Evaluator.evaluate(checked.program(), instance));
    }
  }

  static List<Path> storedProofs() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("src/test/resources/proofs-1"))) {
      return files.filter(file -> file.toString().endsWith(".proof")).sorted().toList();
    }
  }

  /** These files are never regenerated: they stand for the proofs that users have stored. */
  @ParameterizedTest
  @MethodSource("storedProofs")
  void proofsOfFormatOneStillOpen(Path file) {
    String stem = file.toString().replace(".proof", "");
    Path sql = Path.of(stem + ".sql");
    if (Files.exists(sql)) {
      List<RewriteProblem> queries =
          RewriteProblem.of(
              ScriptReader.read(Source.read(sql).text()), RewriteProblem.Settings.DEFAULT);
      assertTrue(SqlProofFile.check(queries, Source.read(file)).theorem().sql().contains("select"));
      return;
    }
    List<Task> tasks = problem(stem + ".beth").tasks();
    ProofFile.Checked checked = ProofFile.check(tasks, Source.read(file));
    assertEquals(tasks.get(0).target().type(), checked.program().type());
  }

  @Test
  void everyTruncationIsRefused() {
    for (int end = PROOF.indexOf('\n');
        end < PROOF.length() - 1;
        end = PROOF.indexOf('\n', end + 1)) {
      String message = refusal(GROUP, PROOF.substring(0, end));
      assertTrue(message.contains("the proof ends early") || message.contains("expected"), message);
    }
  }

  @Test
  void everyStepIsNeededAsItStands() {
    List<String> lines = PROOF.lines().toList();
    int steps = 0;
    for (int i = 0; i < lines.size(); i++) {
      if (lines.get(i).matches(" *[0-9]+: .*")) {
        steps++;
        List<String> changed = new ArrayList<>(lines);
        changed.set(i, lines.get(i).replaceFirst(": .*", ": clash R:claim"));
        String message = refusal(GROUP, String.join("\n", changed));
        assertTrue(message.startsWith("p.proof:" + (i + 1) + ":"), message);
        changed.remove(i);
        refusal(GROUP, String.join("\n", changed));
      }
    }
    assertTrue(steps > 30, steps + " steps");
  }

  @Test
  void aProofOfAnotherProblemIsRefused() {
    String fibers = proofOf(problem("specs/spec/fibers.beth"), 1);
    assertTrue(
        refusal(problem("specs/refute/fibers-allow-empty.beth"), fibers).contains(": step "));
    assertTrue(refusal(problem("specs/spec/image.beth"), PROOF).startsWith("p.proof:"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "g.1 = f.1 }); g.2 = f.1 }); : step ",
        "| f <- F }; | f <- G }; 'G'",
        "beth proof 2; beth proof 3; this proof has format version 3, and this release of Beth"
            + " reads versions 1 and 2",
        "beth proof 2; beth proof 1; nothing on this branch is named L:assume(G,F)",
        "beth proof 2; hello; not a proof file",
        "task 1; task 2; there is no task 2: the problem has 1",
        "1: subset; 1: subsets; no rule is called \"subsets\"",
        "1: subset; 1: subset with x; \"with\" must be followed by numbers",
        "determined; proved; expected \"determined\"",
      })
  void aChangeIsRefusedWithItsCause(String from, String to, String cause) {
    assertTrue(PROOF.contains(from));
    String message = refusal(GROUP, PROOF.replace(from, to));
    assertTrue(message.contains(cause), message);
  }

  @Test
  void nothingFollowsTheEnd() {
    assertTrue(refusal(GROUP, PROOF + "qed\n").endsWith("nothing may follow \"end\""));
  }

  @Test
  void aProofNamesItsTaskAndSurvivesAwkwardNames() {
    String text =
        """
        var equal, `a # b` : {String}
        let qed = equal
        let `end` = { s | s <- `a # b`, s != "#\\n}" }
        synthesize qed from equal
        synthesize `end` from `a # b`
        """;
    Problem problem = Language.problem(new Source("awkward", text));
    assertEquals("equal", Printer.line(check(problem, proofOf(problem, 1)).program()));
    assertEquals(List.of("end"), check(problem, proofOf(problem, 2)).task().targets());
  }

  @Test
  void theSkeletonListsTheHypothesesAndLacksOnlySteps() {
    String skeleton = ProofFile.skeleton(GROUP.tasks().get(0), 1);
    assertTrue(skeleton.contains("R:assume(F,G)  ∀f ∈ F: ∃g ∈ G'"), skeleton);
    assertTrue(refusal(GROUP, skeleton).endsWith("step z (subset): needs 1 premise(s), but has 0"));
  }
}
