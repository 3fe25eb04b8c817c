package beth.lab;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.nrc.Deadline;
import beth.nrc.Subexpressions;
import beth.syntax.Source;
import beth.synth.Options;
import beth.synth.Synthesizer;
import beth.synth.Verdict;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each problem of real size gets a counterexample, or a certified program near its reference. */
class HardSpecsTest {
  private static final Options OPTIONS =
      Options.DEFAULT.withDomain(false).withCandidates(task -> List.of());

  static List<Path> hard() throws IOException {
    return Specs.files().stream().filter(file -> file.startsWith("specs/hard")).toList();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("hard")
  void isAnsweredWell(Path file) {
    Specimen specimen = Specimen.of(Source.read(file));
    Verdict verdict =
        Synthesizer.answer(specimen.task(), OPTIONS, Deadline.after(Duration.ofMinutes(2)));
    if (specimen.expected().orElseThrow().equals("refuted")) {
      assertInstanceOf(Verdict.Refuted.class, verdict);
      assertEquals(Optional.empty(), Audit.fault(specimen, verdict, List.of()));
      return;
    }
    Verdict.Synthesized found = assertInstanceOf(Verdict.Synthesized.class, verdict);
    assertTrue(found.certified(), "not certified");
    int size = Subexpressions.size(found.program());
    int reference = Subexpressions.size(specimen.reference().orElseThrow());
    assertTrue(size <= 2 * reference, size + " nodes against " + reference);
    assertEquals(Optional.empty(), Audit.fault(specimen, verdict, specimen.instances(1, 3)));
  }
}
