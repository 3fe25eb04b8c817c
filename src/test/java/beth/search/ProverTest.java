package beth.search;

import static beth.search.Prover.Engine.BOUNDED;
import static beth.search.Prover.Engine.GUIDED;
import static beth.search.Prover.Engine.TABLEAU;
import static beth.search.Prover.Preference.ANY;
import static beth.search.Prover.Preference.INTUITIONISTIC_ONLY;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.kernel.Proof;
import beth.lab.RandomProblems;
import beth.lab.Specimen;
import beth.logic.Fixture;
import beth.nrc.Deadline;
import beth.syntax.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ProverTest {
  private static List<Path> problems(String expected, String... folders) throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("specs"))) {
      return files
          .filter(file -> file.toString().endsWith(".beth"))
          .filter(file -> List.of(folders).contains(file.getParent().getFileName().toString()))
          .filter(file -> Source.read(file).text().contains("expect: " + expected))
          .sorted()
          .toList();
    }
  }

  static List<Path> solvable() throws IOException {
    return problems("synthesized", "spec", "invert", "views", "classical", "order");
  }

  static List<Path> refutable() throws IOException {
    return problems("refuted", "refute", "order");
  }

  private static Questions read(Path file) {
    return Questions.of(Specimen.of(Source.read(file)).task());
  }

  @ParameterizedTest
  @MethodSource("solvable")
  void z3sCoresReplayIntoKernelProofs(Path file) {
    Questions question = read(file);
    Prover.Derived derived =
        assertInstanceOf(Prover.Derived.class, question.ask(Set.of(GUIDED), ANY, 6));
    assertEquals(question.lowered().leaves().size(), question.check(derived).size());
  }

  @ParameterizedTest
  @MethodSource("refutable")
  void boundedModelsAloneRefute(Path file) {
    assertInstanceOf(Prover.Refuted.class, read(file).ask(Set.of(BOUNDED), ANY, 5));
  }

  @ParameterizedTest
  @MethodSource("solvable")
  void onlyProofsByCasesNeedClassicalLogic(Path file) {
    Questions question = read(file);
    Prover.Outcome outcome = question.ask(Set.of(TABLEAU), INTUITIONISTIC_ONLY, 2);
    if (file.toString().contains("classical") || file.endsWith("horizontal-split.beth")) {
      assertTrue(assertInstanceOf(Prover.Open.class, outcome).classical());
    } else {
      List<Proof> proofs = question.check(assertInstanceOf(Prover.Derived.class, outcome));
      assertFalse(proofs.stream().anyMatch(Proof::classical));
    }
  }

  @Test
  void aFailedBoundedSearchProvesNothing() {
    Prover.Outcome outcome =
        read(Path.of("specs/unknown/powerset.beth")).ask(Set.of(BOUNDED), ANY, 1);
    assertEquals(new Prover.Open(2, false, false), outcome);
  }

  @Test
  void noProblemIsBothProvedAndRefuted() {
    int proved = 0;
    int refuted = 0;
    for (int seed = 0; seed < 150; seed++) {
      Specimen specimen = RandomProblems.of(seed);
      Questions question = Questions.of(specimen.task());
      boolean hasProof = false;
      boolean hasCounterexample = false;
      for (Prover.Engine engine : Prover.Engine.values()) {
        Prover.Outcome outcome = question.ask(Set.of(engine), ANY, 1);
        hasProof |= outcome instanceof Prover.Derived derived && !question.check(derived).isEmpty();
        hasCounterexample |= outcome instanceof Prover.Refuted;
      }
      assertFalse(hasProof && hasCounterexample, specimen.source().text());
      proved += hasProof ? 1 : 0;
      refuted += hasCounterexample ? 1 : 0;
    }
    assertTrue(proved > 80 && refuted > 15, proved + " proved, " + refuted + " refuted");
  }

  @ParameterizedTest
  @CsvSource({
    "i <= j and j <= i implies i = j, true",
    "1 < i and i < 3 implies i = 2, true",
    "1 < i and i < 4 implies i = 2, false",
    "0 < i and i < j and j < k implies 2 < k, true",
    "0 < i and i < j and j < k implies 3 < k, false",
    "(forall x in S: 1 <= x and x <= 2) and i in S and j in S and k in S implies i = j or j = k or"
        + " i = k, true",
    "(forall x in S: 1 <= x and x <= 3) and i in S and j in S and k in S implies i = j or j = k or"
        + " i = k, false",
    "i in S and i <= j and j <= k and k <= i implies k in S, true",
    "i < 9223372036854775808 implies i <= 9223372036854775807, true",
    "get({i} union {j}) = i, false",
    "i = j implies get({i} union {j}) = i, true"
  })
  void eachEngineDecidesOrderAndDefaults(String claim, boolean valid) {
    Fixture fixture = new Fixture("var i, j, k : Int var S : {Int}");
    for (Prover.Engine engine :
        valid ? List.of(TABLEAU, GUIDED) : List.of(TABLEAU, BOUNDED, GUIDED)) {
      try (Prover prover = new Prover(Deadline.never(), Set.of(engine))) {
        Claims.Result result =
            new Claims(fixture.specification(), prover, Deadline.never())
                .decide(fixture.expression(claim), 3);
        assertEquals(
            valid ? Claims.Holds.class : Claims.Fails.class, result.getClass(), engine.name());
      }
    }
  }
}
