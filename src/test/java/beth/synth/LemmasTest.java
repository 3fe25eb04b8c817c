package beth.synth;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.kernel.Lemma;
import beth.kernel.Theorem;
import beth.lab.Growth;
import beth.lab.Specimen;
import beth.nrc.Deadline;
import beth.nrc.LimitExceeded;
import beth.nrc.Problem;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.prooffile.ProofFile;
import beth.search.Prover;
import beth.syntax.Language;
import beth.syntax.Printer;
import beth.syntax.Source;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LemmasTest {
  private static final Problem SHARDS =
      problem(
          """
          var `old # rows`, S, Spare : {(Atom, Atom, Atom)}
          def inner(T, t) = { (u.2, { v.3 | v <- T, v.1 = t.1, v.2 = u.2 }) | u <- T, u.1 = t.1 }
          def group(T) = { (t.1, inner(T, t)) | t <- T }
          let A = group(`old # rows`)
          let B = group(S)
          let Q = group(`old # rows` union S)
          rewrite Q using A, B
          """);

  private static Problem problem(String text) {
    return Language.problem(new Source("test", text));
  }

  private static Verdict.Synthesized solved(Problem problem, Options options) {
    return assertInstanceOf(
        Verdict.Synthesized.class,
        Synthesizer.answer(problem.tasks().get(0), options, Deadline.never()));
  }

  private static List<List<String>> levels(String text) {
    Task task = problem(text).tasks().get(0);
    return Recoveries.levels(task, name -> true);
  }

  private static List<String> through(Verdict.Synthesized found) {
    List<Theorem> parts = found.theorem().parts();
    return parts.subList(0, parts.size() - 1).stream()
        .flatMap(part -> part.task().targets().stream())
        .toList();
  }

  @Test
  void recoveriesGoFromWhatTheTargetReadsDownToTheVariables() {
    String chain = "var R, I : {Atom} let A = R let B = A let C = B union I let D = C let Q = D ";
    assertEquals(
        List.of(List.of("D"), List.of("C"), List.of("R")), levels(chain + "rewrite Q using I"));
    assertEquals(List.of(List.of("D"), List.of("C")), levels(chain + "rewrite Q using I, B"));
    assertEquals(List.of(), levels(chain + "rewrite Q using D"));
    assertEquals(List.of(), levels(chain + "synthesize R from Q"));
  }

  @Test
  void aRecoveryIsTakenOnlyWhereItIsAllowedAndShorter() {
    assertEquals(List.of("old # rows", "S"), through(solved(SHARDS, Options.DEFAULT)));
    assertEquals(List.of(), through(solved(SHARDS, Options.DEFAULT.withLemmas(false))));
    Problem swap =
        problem(
            "var R : {(Atom, Atom)} let V = { (r.2, r.1) | r <- R } let Q = { r.1 | r <- R }"
                + " rewrite Q using V");
    assertEquals("{ v.2 | v <- V }", Printer.line(solved(swap, Options.DEFAULT).program()));
  }

  @Test
  void anObjectIsNotRecoveredAtATypeThatChangesTheText() {
    String same = "var A : {Int} var B : {Number} assume A = B ";
    for (String text :
        List.of(
            same + "function f(Int): Int let Q = { f(a) | a <- A } synthesize Q from B",
            same + "let Q = get(A) synthesize Q from B",
            same + "let Q = get(B) synthesize Q from A")) {
      Task task = problem(text).tasks().get(0);
      Task goal = Lemma.Recovery.goal(task, List.of(text.endsWith("B") ? "A" : "B"));
      Verdict part = Synthesizer.answer(goal, Options.DEFAULT, Deadline.never());
      Lemma lemma = new Lemma.Recovery(task, ((Verdict.Synthesized) part).theorem());
      assertThrows(LimitExceeded.class, Theorem.byDefinition(lemma.rest()).after(lemma)::certified);
      assertInstanceOf(
          Verdict.Unknown.class, Synthesizer.answer(task, Options.DEFAULT, Deadline.never()), text);
    }
  }

  @Test
  void aRecoverySettlesWhatTheDirectSearchDoesNotInTheSameRounds() {
    Problem anonymous =
        problem(
            """
            var T : {(Atom, Atom, Atom, Atom)}
            let V = { (t.4, { (u.3, { (v.2, { w.1 | w <- T, (w.2, w.3, w.4) = (v.2, u.3, t.4) })
                                    | v <- T, v.4 = t.4, v.3 = u.3 }) | u <- T, u.4 = t.4 }) | t <- T }
            let Q = { { { v.3 | v <- T, v.1 = t.1, v.2 = u.2 } | u <- T, u.1 = t.1 } | t <- T }
            rewrite Q using V
            """);
    // Without simplification, a recovery is never made for its length.
    Verdict.Synthesized found = solved(anonymous, Options.DEFAULT.withSimplify(false));
    assertEquals(List.of("T"), through(found));
  }

  @ParameterizedTest
  @CsvSource({"COLUMNS, 16, GUIDED", "MIGRATIONS, 12, TABLEAU", "DEEP, 10, TABLEAU"})
  void lemmasKeepAFamilysProgramShortAndItsProofReplays(
      Growth family, int size, Prover.Engine engine) {
    Specimen specimen = family.specimen(size);
    Verdict.Synthesized found = solved(specimen.problem(), Options.DEFAULT.withDomain(false));
    assertTrue(found.certified() && !found.theorem().lemmas().isEmpty());
    assertEquals(engine, found.search());
    assertTrue(
        Subexpressions.size(found.program())
            <= 2 * Subexpressions.size(specimen.reference().orElseThrow()));
    Source proof = new Source("p", ProofFile.write(found.theorem(), 1));
    assertEquals(found.program(), ProofFile.check(specimen.problem(), proof).program());
  }

  @Test
  void theProofFileGivesTheSameProgram() {
    Verdict.Synthesized found = solved(SHARDS, Options.DEFAULT);
    String proof = ProofFile.write(found.theorem(), 1);
    ProofFile.Checked checked = ProofFile.check(SHARDS, new Source("p", proof));
    assertEquals(Printer.line(found.program()), Printer.line(checked.program()));
    assertEquals(List.of("Q"), checked.task().targets());
  }
}
