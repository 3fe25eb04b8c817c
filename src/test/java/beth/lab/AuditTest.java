package beth.lab;

import static org.junit.jupiter.api.Assertions.assertEquals;

import beth.kernel.Theorem;
import beth.nrc.Deadline;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.Value;
import beth.refute.Counterexample;
import beth.search.Prover;
import beth.syntax.Language;
import beth.syntax.Source;
import beth.synth.Options;
import beth.synth.Synthesizer;
import beth.synth.Verdict;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The audit passes right answers and names each kind of wrong one. */
class AuditTest {
  private static final String BOTH =
      "var A, B, O : {Int}\nassume A subset B and O = B minus A\nsynthesize O from A, B";

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          B minus A ; A subset B ; true  ; none
          B         ; A subset B ; true  ; the program differs from the target
          O         ; A subset B ; true  ; the printed answer does not parse over the inputs
          B minus A ; A = B      ; true  ; the domain is false on a valid instance
          B minus A ; true       ; true  ; the domain is true where there is no solution
          B minus A ; A subset B ; false ; the proof file does not replay
          """)
  void judgesPrograms(String program, String domain, boolean ownProof, String fault) {
    Specimen specimen = Specs.parse(BOTH);
    Specimen proved = ownProof ? specimen : Specs.parse(BOTH.replace("B minus A", "A"));
    Theorem theorem =
        ((Verdict.Synthesized) Synthesizer.answer(proved.task(), Options.BARE, Deadline.never()))
            .theorem();
    Verdict verdict =
        new Verdict.Synthesized(
            parse(specimen, program),
            Optional.of(parse(specimen, domain)),
            theorem,
            Prover.Engine.TABLEAU);
    assertEquals(fault, kind(specimen, verdict));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          refuted     ; {1, 2} ; {2} ; none
          synthesized ; {1, 2} ; {2} ; the verdict is not the expected one
          refuted     ; {1, 2} ; {3} ; an instance of the counterexample breaks an assumption
          refuted     ; {2}    ; {2} ; the counterexample differs on an input
          refuted     ; {1, 2} ; {1} ; the counterexample agrees on the target
          """)
  void judgesCounterexamples(String expected, String input, String target, String fault) {
    Specimen specimen =
        Specs.parse(
            "# expect: " + expected + "\nvar A, O : {Int}\nassume O subset A\nsynthesize O from A");
    Counterexample pair =
        new Counterexample(instance(specimen, "{1, 2}", "{1}"), instance(specimen, input, target));
    assertEquals(
        fault, kind(specimen, new Verdict.Refuted(pair, List.of(), Prover.Engine.TABLEAU)));
  }

  private static Map<String, Value> instance(Specimen specimen, String input, String target) {
    return Map.of(
        "A", Evaluator.evaluate(parse(specimen, input), Map.of()),
        "O", Evaluator.evaluate(parse(specimen, target), Map.of()));
  }

  private static Expr parse(Specimen specimen, String text) {
    return Language.expression(
        new Source("test", text), specimen.task().specification().variables(), null);
  }

  private static String kind(Specimen specimen, Verdict verdict) {
    return Audit.fault(specimen, verdict, specimen.instances(1, 100))
        .map(Audit.Fault::kind)
        .orElse("none");
  }
}
