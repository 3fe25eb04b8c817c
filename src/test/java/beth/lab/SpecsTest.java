package beth.lab;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.nrc.Deadline;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.Value;
import beth.syntax.Source;
import beth.synth.Options;
import beth.synth.Synthesizer;
import beth.synth.Verdict;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every problem in {@code specs} gets its expected verdict, and the answer passes the audit. */
class SpecsTest {
  private static final int INSTANCES = 100;
  private static final int ENOUGH = 15;

  @ParameterizedTest(name = "{0}")
  @MethodSource("beth.lab.Specs#all")
  void isAnsweredRightly(Path file) {
    Specimen specimen = Specimen.of(Source.read(file));
    String expected = specimen.expected().orElseThrow(() -> new AssertionError("no '# expect:'"));
    List<Map<String, Value>> instances =
        expected.equals("synthesized") ? variedInstances(specimen) : List.of();
    Duration limit = Duration.ofSeconds(expected.equals("unknown") ? 1 : 30);

    Verdict verdict = Synthesizer.answer(specimen.task(), Options.DEFAULT, Deadline.after(limit));

    String why = verdict instanceof Verdict.Unknown unknown ? unknown.reason() : "the verdict";
    assertEquals(expected, word(verdict), why);
    assertEquals(Optional.empty(), Audit.fault(specimen, verdict, instances));
  }

  /** Enough instances to tell programs apart, on which the file's own reference is right. */
  private static List<Map<String, Value>> variedInstances(Specimen specimen) {
    List<Map<String, Value>> instances = specimen.instances(1, INSTANCES);
    assertTrue(instances.size() >= ENOUGH, "only " + instances.size() + " valid instances");
    Expr target = specimen.task().target();
    List<Value> wanted = instances.stream().map(i -> Evaluator.evaluate(target, i)).toList();
    assertTrue(wanted.stream().distinct().count() > 1, "the target is the same on all instances");
    specimen
        .reference()
        .ifPresent(
            reference ->
                assertEquals(
                    wanted,
                    instances.stream().map(i -> Evaluator.evaluate(reference, i)).toList(),
                    "the reference answer"));
    return instances;
  }

  private static String word(Verdict verdict) {
    if (verdict instanceof Verdict.Synthesized) {
      return "synthesized";
    }
    return verdict instanceof Verdict.Refuted ? "refuted" : "unknown";
  }
}
