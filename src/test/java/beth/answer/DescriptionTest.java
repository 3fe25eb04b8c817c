package beth.answer;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.lab.Specs;
import beth.nrc.Deadline;
import beth.nrc.Evaluator;
import beth.nrc.Task;
import beth.nrc.Value;
import beth.refute.Counterexample;
import beth.search.Prover;
import beth.syntax.Language;
import beth.syntax.Source;
import beth.synth.Options;
import beth.synth.Review;
import beth.synth.Synthesizer;
import beth.synth.Verdict;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DescriptionTest {
  private static Value value(String text) {
    Source source = new Source("test", text);
    return Evaluator.evaluate(Language.expression(source, Map.of(), null), Map.of());
  }

  @Test
  void aRefutationShowsWhatIsSharedOnceAndMarksTheRest() {
    String problem =
        "var R : {(Int, Int)} var n : Int let V = { r.1 | r <- R } let Q = { r.2 | r <- R, r.2 > n"
            + " } rewrite Q using V";
    Task task = Language.problem(new Source("test", problem)).tasks().get(0);
    Counterexample pair =
        new Counterexample(
            Map.of("R", value("{(1, 0)}"), "n", value("0")),
            Map.of("R", value("{(1, 0), (1, 20)}"), "n", value("0")));
    assertEquals(
        """
        The inputs do not determine the field 2 of R, on which Q depends.
        These two instances agree on the inputs, but not on Q.

        Inputs, in both:
          V = {1}

        Also in both:
          n = 0

        Differences, marked *:
               first        |   second
          R    (1, 0)       |   (1, 0)
                            | * (1, 20)
          Q    (no members) | * 20

        There is provably a program if you add this:
          key R(1)\
        """,
        Description.of(
                task,
                new Review(
                    new Verdict.Refuted(pair, List.of("key R(1)"), Prover.Engine.TABLEAU),
                    List.of(),
                    List.of()))
            .text());
  }

  private static Description answer(String name) {
    Task task = Specs.named(name).task();
    return Description.of(
        task,
        new Review(
            Synthesizer.answer(task, Options.DEFAULT, Deadline.never()), List.of(), List.of()));
  }

  @Test
  void anAnswerNamesItsAxioms() {
    Description latest = answer("theories/latest-after-compaction");
    assertEquals(List.of("greatest"), latest.json().get("axioms"));
    assertTrue(latest.text().endsWith(", with greatest members of finite sets"), latest.text());
    assertFalse(answer("theories/solve-for-a-term").json().containsKey("axioms"));
  }

  @Test
  void aRefutationGivesTheCallsOfItsFunctions() {
    String calls =
        Json.line(answer("theories/function-loses-its-argument").json().get("functions"));
    assertEquals(
        "{hash:[{arguments:[a],result:N},{arguments:[b],result:N}]}",
        calls.replace("\"", "").replaceAll("[0-9]+", "N"));
  }

  @Test
  void valuesTakeTheirJsonForms() {
    String text =
        "(z: (), t: (true, {}), n: 99999999999999999999, s: {\"é\\n\\ud800\"}, one: (1: 2))";
    Source source = new Source("test", text);
    assertEquals(
        "{\"z\":[],\"t\":[true,[]],\"n\":99999999999999999999,\"s\":[\"é\\n\\uD800\"],\"one\":[2]}",
        Json.line(Json.of(value(text), Language.expression(source, Map.of(), null).type())));
  }
}
