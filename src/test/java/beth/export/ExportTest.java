package beth.export;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.lab.RandomProblems;
import beth.lab.Specimen;
import beth.lab.Specs;
import beth.nrc.Deadline;
import beth.smt.QuantifierEngine;
import beth.synth.Options;
import beth.synth.Synthesizer;
import beth.synth.Verdict;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Exported questions mean what the task means, with Z3 as the reader. */
class ExportTest {
  private static Optional<Boolean> satisfiable(Specimen problem, Duration limit) {
    String script = Export.of(problem.task(), new SmtLib(), Deadline.never());
    return QuantifierEngine.check(script, limit).satisfiable();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "spec/group",
        "spec/lookup",
        "classical/two-sets",
        "invert/horizontal-split",
        "invert/patch",
        "invert/tagged-union",
        "order/adjacent-ranges",
        "order/gap-between-ranges",
        "theories/cents-to-euros",
        "theories/decimals-are-dense",
        "theories/function-of-a-function",
        "theories/function-loses-its-argument",
        "theories/solve-for-a-term",
        "theories/sum-and-difference",
        "refute/pick-any",
        "refute/flatten-with-empty-groups"
      })
  void z3GivesTheExpectedVerdict(String name) {
    Specimen problem = Specs.named(name);
    assertEquals(
        problem.expected().map("refuted"::equals), satisfiable(problem, Duration.ofMinutes(1)));
  }

  @Test
  void namesAndLiteralsOfAnySpellingAreSafe() {
    Specimen problem =
        Specs.parse(
            """
            var `a b`, `a|b`, `é)` : {(`;`: String, n: Int)}
            let `and` = { x | x <- `a b` union `a|b` union `é)`, x.`;` != "\\")", x.n > -3 }
            let `not` = { x | x <- `and`, x.`;` = "\\"(" }
            synthesize `not` from `and`
            """);
    assertEquals(Optional.of(false), satisfiable(problem, Duration.ofMinutes(1)));
  }

  @Test
  void z3NeverContradictsBethOnRandomProblems() {
    int proved = 0;
    int refuted = 0;
    Duration limit = Duration.ofMillis(200);
    for (long seed = 0; seed < 400 && (proved < 40 || refuted < 10); seed++) {
      Specimen problem = RandomProblems.of(seed);
      Verdict verdict = Synthesizer.answer(problem.task(), Options.BARE, Deadline.after(limit));
      Optional<Boolean> reply =
          verdict instanceof Verdict.Unknown ? Optional.empty() : satisfiable(problem, limit);
      if (reply.isPresent()) {
        assertEquals(verdict instanceof Verdict.Refuted, reply.get(), problem.source().text());
        refuted += reply.get() ? 1 : 0;
        proved += reply.get() ? 0 : 1;
      }
    }
    assertTrue(proved >= 40 && refuted >= 10, proved + " proved, " + refuted + " refuted");
  }

  @Test
  void tptpStatesTheSameQuestionAsAConjecture() {
    Specimen problem =
        Specs.parse("var S : {Int}\nvar o : Int\nassume o in S and o > -1\nsynthesize o from S");
    assertEquals(
        """
        % Theorem: the inputs determine the target
        tff(c0_o_type, type, c0_o: $int).
        tff(set0_type, type, set0: $tType).
        tff(in_set0_type, type, in_set0: ($int * set0) > $o).
        tff(c1_S_type, type, c1_S: set0).
        tff(c2_o_r_type, type, c2_o_r: $int).
        tff(hypothesis_1, axiom, in_set0(c0_o, c1_S)).
        tff(hypothesis_2, axiom, $less(-1, c0_o)).
        tff(hypothesis_3, axiom, in_set0(c2_o_r, c1_S)).
        tff(hypothesis_4, axiom, $less(-1, c2_o_r)).
        tff(determined, conjecture, ~ ~ (c0_o = c2_o_r)).
        """,
        Export.of(problem.task(), new Tptp(), Deadline.never()));
  }

  @Test
  void anIntAmongNumbersStaysWhole() {
    String problem =
        "function f(Number) : %s var x : Number let V = f(x) > 0 let Q = f(x) >= 1 rewrite Q using V";
    assertEquals(
        Optional.of(false),
        satisfiable(Specs.parse(problem.formatted("Int")), Duration.ofMinutes(1)));
    assertEquals(
        Optional.of(true),
        satisfiable(Specs.parse(problem.formatted("Number")), Duration.ofMinutes(1)));
    String tptp =
        Export.of(Specs.parse(problem.formatted("Int")).task(), new Tptp(), Deadline.never());
    assertTrue(tptp.contains("f0_f: $real > $real") && tptp.contains("$is_int(f0_f(A0))"), tptp);
  }
}
