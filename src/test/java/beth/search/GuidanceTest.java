package beth.search;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.kernel.Derivation;
import beth.kernel.Proof;
import beth.lab.Growth;
import beth.lab.Specimen;
import beth.lab.Specs;
import beth.logic.Lowering;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Task;
import beth.search.Prover.Engine;
import beth.smt.Session;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What Z3's models choose, and what that gains over a tableau alone. */
class GuidanceTest {
  @Test
  void thePremisesAreTheViewsThatAreNeeded() {
    Task task =
        Specs.parse(
                """
        var R, S, T : {(Atom, Atom)}
        key R(1)
        let A = { r.1 | r <- R }  let B = { s.1 | s <- S }  let C = { (t.2, t.1) | t <- T }
        let Q = { t.1 | t <- T, s <- S, s.1 = t.2 }
        rewrite Q using A, B, C
        """)
            .task();
    Lowering.Determinacy lowered = Lowering.determinacy(task, Deadline.never());
    Patterns patterns = new Patterns();
    Start whole = Start.of(lowered.leaves().get(0), lowered.denial(), patterns);
    try (Session session = new Session(Deadline.never())) {
      Start chosen =
          new Premises(patterns, whole, session).choose(new Budget(10_000_000, Deadline.never()));
      assertEquals(
          List.of("L:B.2", "L:C.2", "L:target", "R:B.1", "R:C.1", "R:target", "z.1", "z.2"),
          Objects.requireNonNull(chosen).facts().stream().map(Fact::name).toList());
    }
  }

  @Test
  void aWitnessThatFailsInASmallModelIsNotTried() {
    Questions question =
        Questions.of(
            Specs.parse(
                    """
        var T : {(Atom, {(Atom, Atom)})}
        let Loops = { t | t <- T, t.2 = {(t.1, t.1)} }
        let Rest = { t | t <- T, t.2 != {(t.1, t.1)} }
        let Flat = { (t.1, s) | t <- Rest, s <- if t.2 != {} then { {p} | p <- t.2 } else {t.2} }
        key Rest(1)
        invert Loops, Flat
        """)
                .task());
    Prover.Outcome outcome =
        question.ask(Set.of(Engine.GUIDED), Prover.Preference.INTUITIONISTIC_ONLY, 3);
    Prover.Derived derived = assertInstanceOf(Prover.Derived.class, outcome);
    assertEquals(Engine.GUIDED, derived.engine());
    assertFalse(question.check(derived).stream().anyMatch(Proof::classical));
  }

  @Test
  void independentCasesAddUpInsteadOfMultiplying() {
    Specimen table = Growth.COLUMNS.specimen(16);
    Expr claim = table.task().equalsTarget(table.reference().orElseThrow());
    try (Prover prover = new Prover(Deadline.never(), Set.of(Engine.GUIDED))) {
      Claims.Result result =
          new Claims(table.task().specification(), prover, Deadline.never()).decide(claim, 4);
      int steps = steps(assertInstanceOf(Claims.Holds.class, result).proof().derivation());
      assertTrue(steps < 50 * 16, steps + " steps");
    }
  }

  private static int steps(Derivation step) {
    return 1 + step.premises().stream().mapToInt(GuidanceTest::steps).sum();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"movies-roles-as-nodes", "rota-ring-of-five", "four-columns-from-triples"})
  void aBoundOnTheVariablesAloneReachesLargerViews(String name) {
    Questions question = Questions.of(Specs.named("hard/" + name).task());
    assertEquals(
        new Prover.Refuted(Engine.BOUNDED),
        question.ask(Set.of(Engine.BOUNDED), Prover.Preference.ANY, 4));
  }

  @Test
  void theSearchForAnIntuitionisticProofEnds() {
    Questions question = Questions.of(Specs.named("classical/two-sets").task());
    Prover.Outcome outcome =
        question.ask(
            Set.of(Engine.values()), Prover.Preference.INTUITIONISTIC_ONLY, Prover.UNLIMITED);
    assertTrue(assertInstanceOf(Prover.Open.class, outcome).classical());
  }
}
