package beth.logic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.lab.RandomProblems;
import beth.lab.Specimen;
import beth.nrc.Deadline;
import beth.nrc.Defaults;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Specification;
import beth.nrc.Task;
import beth.nrc.Value;
import beth.syntax.Language;
import beth.syntax.Printer;
import beth.syntax.Source;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoweringTest {
  private final Fixture fixture =
      new Fixture("var R, S : {(Int, Int)} var a : Int var p, q : Bool");

  @Test
  void normalFormsAndFormulasAgreeWithTheEvaluator() {
    int truths = 0;
    int falsehoods = 0;
    for (int seed = 0; seed < 300; seed++) {
      RandomWorld world = RandomWorld.of(seed);
      Expr value = world.expressions().any(world.scope(), 2);
      Expr condition = world.expressions().condition(world.scope(), 3);
      List<Item> items = world.fixture().normalizer().items(value);
      Formula formula = world.fixture().normalizer().formula(condition);
      Defaults defaults = Defaults.STANDARD.get(seed % 2);
      for (Map<String, Value> instance : world.instances(6)) {
        Evaluator evaluator = new Evaluator(instance, defaults, Deadline.never());
        Semantics semantics = Semantics.of(world.fixture().rows(), instance, defaults);
        assertEquals(evaluator.value(value).leaves(), semantics.values(items), Printer.line(value));
        boolean holds = evaluator.holds(condition);
        assertEquals(holds, semantics.holds(formula), Printer.line(condition));
        assertEquals(!holds, semantics.holds(Formulas.not(formula)), Printer.line(condition));
        truths += holds ? 1 : 0;
        falsehoods += holds ? 0 : 1;
      }
    }
    assertTrue(truths > 300 && falsehoods > 300, truths + " true, " + falsehoods + " false");
  }

  @Test
  void theTwoCopiesHoldOfInstancesExactlyWhenTheyShareTheInputs() {
    int shared = 0;
    int apart = 0;
    for (int seed = 0; seed < 90; seed++) {
      Specimen specimen = RandomProblems.of(seed);
      Task task = specimen.task();
      Lowering.Determinacy lowered = Lowering.determinacy(task, Deadline.never());
      List<Map<String, Value>> instances = specimen.instances(seed, 3);
      for (Map<String, Value> first : instances) {
        for (Map<String, Value> second : instances) {
          Map<Row, Value> rows = new HashMap<>();
          lowered.right().variables().forEach((name, row) -> rows.put(row, second.get(name)));
          lowered.left().variables().forEach((name, row) -> rows.put(row, first.get(name)));
          lowered.inputs().forEach((name, row) -> rows.put(row, first.get(name)));
          Semantics semantics = new Semantics(rows, Defaults.PLAIN);
          String problem = specimen.source().text();
          assertTrue(lowered.left().hypotheses().stream().allMatch(semantics::holds), problem);
          boolean right = lowered.right().hypotheses().stream().allMatch(semantics::holds);
          if (agree(task.inputs(), first, second)) {
            shared++;
            assertTrue(right, problem);
            assertEquals(
                !agree(task.targets(), first, second),
                semantics.holds(lowered.difference()),
                problem);
          } else if (task.inputs().stream()
              .allMatch(task.specification().definitions()::containsKey)) {
            apart++;
            assertEquals(false, right, problem);
          }
        }
      }
    }
    assertTrue(
        shared > 100 && apart > 50, shared + " pairs share the inputs, " + apart + " do not");
  }

  private static boolean agree(List<String> names, Map<String, Value> a, Map<String, Value> b) {
    return names.stream().allMatch(name -> a.get(name).equals(b.get(name)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "exists r in R: r.1 = a and r.2 = 3; (a, 3) ∈ R",
        "forall r in R, s in S: r.1 = a implies r.2 < s.1; ∀r ∈ R: r.1 ≠ a ∨ (∀s ∈ S: r.2 < s.1)",
        "R subset S; ∀x ∈ R: x ∈ S",
        "R = S; R = S",
        "not a < 3; 3 ≤ a",
        "1 < 2 and a = a; ⊤",
        "(if p then 1 else 2) = a; (() ∈ p ∧ 1 = a) ∨ (() ∉ p ∧ 2 = a)",
        "exists x in { r.1 | r <- R }: forall r in R: r.1 <= x; ∃r ∈ R: ∀r_2 ∈ R: r_2.1 ≤ r.1"
      })
  void formulasHaveTheShapesThatStoredProofsRelyOn(String text, String shape) {
    assertEquals(shape, FormulaText.of(fixture.formula(text)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "{ (x, y) | x <- { s.1 | s <- R }, y <- { R.1 | R <- R } }; { (x, y) | x <- V, y <- V }",
        "{ { r.1 | r <- R } | R <- {S} }; { { r.1 | r <- R } | R <- {S} }",
        "{ { r.1 | r <- R } | V <- S }; { { r.1 | r <- R } | V <- S }",
        "{ r.2 | r <- R }; { r.2 | r <- R }"
      })
  void aRepeatedViewIsNamedUnlessABinderIsInTheWay(String query, String matched) {
    String text =
        "var R, S : {(Int, Int)} let V = { r.1 | r <- R } let Q = " + query + " rewrite Q using V";
    Task task = Specimen.of(new Source("test", text)).task();
    assertEquals(
        matched, Printer.line(ViewMatching.apply(task, Deadline.never()).definitions().get("Q")));
  }

  @Test
  void aClaimKeepsItsViewsAsVariablesWhereInliningWouldMultiply() {
    Specification specification =
        Specimen.of(
                new Source(
                    "test", "var A, B, C, D : {Int} let V = A union B union C union D invert V"))
            .task()
            .specification();
    for (int joins : List.of(2, 12)) {
      StringBuilder claim = new StringBuilder("forall x0 in V");
      for (int i = 1; i < joins; i++) {
        claim.append(", x").append(i).append(" in V");
      }
      Expr formula =
          Language.expression(
              new Source("claim", claim + ": x0 <= x1"),
              Map.of("V", specification.typeOf("V")),
              null);
      Sequent sequent = Lowering.entailment(specification, formula, Deadline.never()).sequent();
      assertEquals(joins == 2 ? 0 : 5, sequent.left().size());
    }
  }

  @Test
  void exponentialInliningIsRefusedByName() {
    String chain = "p" + " iff q".repeat(60);
    LimitExceeded refusal = assertThrows(LimitExceeded.class, () -> fixture.formula(chain));
    assertTrue(refusal.getMessage().contains("limit of 2000000 terms"), refusal.getMessage());
  }
}
