package beth.lab;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.lab.RandomProblems.Family;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.nrc.Value;
import beth.synth.Options;
import beth.synth.Synthesizer;
import beth.synth.Verdict;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The generator keeps its promises, and the soak run catches and shrinks planted faults. */
class SoakTest {
  private static final Duration LIMIT = Duration.ofSeconds(30);

  @Test
  void theSameSeedGivesTheSameProblemAndInstances() {
    assertEquals(RandomProblems.of(7).source(), RandomProblems.of(7).source());
    assertEquals(RandomProblems.of(7).instances(3, 10), RandomProblems.of(7).instances(3, 10));
  }

  @Test
  void problemsUseEveryFormOfTheLanguage() {
    String all =
        LongStream.range(0, 300)
            .mapToObj(seed -> RandomProblems.of(seed).source().text())
            .collect(Collectors.joining());
    String forms =
        "invert,rewrite,synthesize,key ,Bool,{{,String,<=,get(,flatten(,if ,; ,iff,minus,intersect,"
            + "?:,??,null,=>,Date,Timestamp,Json,entries(,list(,map(,[ ";
    for (String form : forms.split(",", -1)) {
      assertTrue(all.contains(form), form);
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "ARBITRARY")
  void problemsCalledSolvableHaveInstancesAndNoTwoClash(Family family) {
    int tried = 0;
    for (long seed = 0; seed < 40; seed++) {
      Specimen specimen = RandomProblems.of(family, seed);
      Task task = specimen.task();
      Map<List<Value>, Value> targets = new HashMap<>();
      for (Map<String, Value> instance :
          specimen.expected().isPresent()
              ? specimen.instances(seed, 30)
              : List.<Map<String, Value>>of()) {
        Value target = Evaluator.evaluate(task.target(), instance);
        List<Value> inputs = task.inputs().stream().map(instance::get).toList();
        assertEquals(
            targets.computeIfAbsent(inputs, k -> target), target, specimen.source().text());
      }
      tried += targets.size() >= 5 ? 1 : 0;
    }
    assertTrue(tried >= 15, tried + " of 40 problems were solvable and had varied instances");
  }

  @Test
  void aWrongProgramIsCaughtAndShrunk() {
    Soak soak =
        new Soak(
            (task, deadline) ->
                Synthesizer.answer(task, Options.BARE, deadline)
                        instanceof Verdict.Synthesized found
                    ? new Verdict.Synthesized(
                        Expr.SetOf.empty(found.program().type()),
                        Optional.empty(),
                        found.theorem(),
                        found.search())
                    : new Verdict.Unknown("not planted"),
            LIMIT);
    Soak.Finding finding = soak.run(2);
    assertEquals(Soak.Outcome.WRONG, finding.outcome());
    String file = finding.failure().orElseThrow();
    assertTrue(file.startsWith("# From seed 2: the program differs from the target\n"), file);
    assertEquals(1, Specs.parse(file).problem().tasks().size());
  }

  @Test
  void aCrashIsCaught() {
    Soak soak =
        new Soak(
            (task, deadline) -> {
              throw new IllegalStateException("planted");
            },
            LIMIT);
    Soak.Finding finding = soak.run(1);
    assertEquals(Soak.Outcome.CRASHED, finding.outcome());
    assertTrue(finding.failure().orElseThrow().contains("#   planted\n"));
  }

  @Test
  void shrinkingKeepsOnlyWhatThePropertyNeeds() {
    Specimen small =
        ProblemShrinker.shrink(
            Specs.named("nested/tiers-by-age"),
            candidate ->
                candidate.task().inputs().contains("Warm")
                    && candidate.source().text().contains("> 99"));
    Task task = small.task();
    assertEquals(List.of("Warm"), task.inputs());
    assertEquals(List.of(), task.specification().assumptions());
    assertEquals(1, task.specification().definitions().size());
    assertFalse(small.source().text().contains("1000"));
    task.specification()
        .definitions()
        .values()
        .forEach(view -> assertEquals(1, Subexpressions.literals(view).size()));
  }
}
