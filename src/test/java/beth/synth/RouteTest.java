package beth.synth;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.nrc.Deadline;
import beth.nrc.Problem;
import beth.nrc.Task;
import beth.prooffile.ProofFile;
import beth.syntax.InputException;
import beth.syntax.Language;
import beth.syntax.Printer;
import beth.syntax.Source;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RouteTest {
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

  private static List<List<String>> detours(String text) {
    Task task = problem(text).tasks().get(0);
    return Route.detours(task).stream().map(Route::through).toList();
  }

  @Test
  void detoursGoFromWhatTheTargetReadsDownToTheVariables() {
    String chain = "var R, I : {Atom} let A = R let B = A let C = B union I let D = C let Q = D ";
    assertEquals(
        List.of(List.of("D"), List.of("C"), List.of("R")), detours(chain + "rewrite Q using I"));
    assertEquals(List.of(List.of("D"), List.of("C")), detours(chain + "rewrite Q using I, B"));
    assertEquals(List.of(), detours(chain + "rewrite Q using D"));
    assertEquals(List.of(), detours(chain + "synthesize R from Q"));
  }

  @Test
  void aDetourIsTakenOnlyWhereItIsAllowedAndShorter() {
    assertEquals(
        List.of("old # rows", "S"), solved(SHARDS, Options.DEFAULT).certificate().through());
    assertEquals(
        List.of(), solved(SHARDS, Options.DEFAULT.withDetours(false)).certificate().through());
    Problem swap =
        problem(
            "var R : {(Atom, Atom)} let V = { (r.2, r.1) | r <- R } let Q = { r.1 | r <- R }"
                + " rewrite Q using V");
    assertEquals("{ v.2 | v <- V }", Printer.line(solved(swap, Options.DEFAULT).program()));
  }

  @Test
  void aDetourSettlesWhatTheDirectSearchDoesNotInTheSameRounds() {
    Problem anonymous =
        problem(
            """
            var T : {(Atom, Atom, Atom, Atom)}
            let V = { (t.4, { (u.3, { (v.2, { w.1 | w <- T, (w.2, w.3, w.4) = (v.2, u.3, t.4) })
                                    | v <- T, v.4 = t.4, v.3 = u.3 }) | u <- T, u.4 = t.4 }) | t <- T }
            let Q = { { { v.3 | v <- T, v.1 = t.1, v.2 = u.2 } | u <- T, u.1 = t.1 } | t <- T }
            rewrite Q using V
            """);
    // Without simplification, a detour is never taken for its length.
    Verdict.Synthesized found = solved(anonymous, Options.DEFAULT.withSimplify(false));
    assertEquals(List.of("T"), found.certificate().through());
    assertFalse(found.certificate().program().isPresent());
  }

  @Test
  void theProofFileGivesTheSameProgram() {
    Verdict.Synthesized found = solved(SHARDS, Options.DEFAULT);
    String proof = ProofFile.write(SHARDS.tasks().get(0), 1, found.certificate());
    Certifier.Checked checked = ProofFile.check(SHARDS, new Source("p", proof));
    assertEquals(Printer.line(found.program()), Printer.line(checked.program()));
    assertEquals(List.of("Q"), checked.task().targets());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                    | the target also reads S
          through Spare         | the target also reads S
          through A             | no input or target
          through Q             | no input or target
          through `old # rows`  | name each object once
          through S union S     | expected the name of a var or a let
          through Nothing       | Nothing
          """)
  void aRouteThatDoesNotReachTheTargetIsRefused(String line, String cause) {
    Certificate certificate = solved(SHARDS, Options.DEFAULT).certificate();
    String proof = ProofFile.write(SHARDS.tasks().get(0), 1, certificate);
    Source changed = new Source("p", proof.replace("through S", line));
    String message =
        assertThrows(InputException.class, () -> ProofFile.check(SHARDS, changed)).getMessage();
    assertTrue(message.contains(cause), message);
  }

  @Test
  void aVariableHasNoDefinitionToGoThrough() {
    Task task = problem("var R, S : {Atom} let V = R invert V").tasks().get(0);
    assertThrows(IllegalArgumentException.class, () -> new Route(task, List.of("S")));
  }
}
