package beth.extract;

import static beth.search.Prover.Engine.GUIDED;
import static beth.search.Prover.Engine.TABLEAU;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.kernel.Kernel;
import beth.kernel.Proof;
import beth.kernel.Rule;
import beth.kernel.Steps;
import beth.lab.Dice;
import beth.lab.RandomInstances;
import beth.lab.RandomProblems;
import beth.lab.Specimen;
import beth.logic.Fixture;
import beth.logic.Formula;
import beth.logic.Row;
import beth.logic.Sequent;
import beth.nrc.Deadline;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.nrc.Value;
import beth.search.Prover;
import beth.search.Questions;
import beth.search.Rules;
import beth.syntax.Printer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExtractionTest {
  private final Map<Rule, Integer> reached = new EnumMap<>(Rule.class);

  private void assertReached(Rule rule, int times) {
    assertTrue(reached.getOrDefault(rule, 0) >= times, rule + " is seldom reached: " + reached);
  }

  @Test
  void extractedProgramsEqualTheirTargets() {
    for (int seed = 0; seed < 360; seed++) {
      Specimen specimen = RandomProblems.of(seed);
      Task task = specimen.task();
      Questions question = Questions.of(task);
      Prover.Outcome outcome =
          question.ask(Set.of(seed % 5 == 0 ? GUIDED : TABLEAU), Prover.Preference.ANY, 1);
      if (outcome instanceof Prover.Derived derived) {
        Expr program =
            Extraction.program(
                task.target().type().erased(),
                question.check(derived),
                question.lowered().inputs(),
                Deadline.never());
        assertTrue(
            question.lowered().inputs().keySet().containsAll(Subexpressions.freeNames(program)));
        // Raw programs nest many loops, and the largest are too slow for a quick test.
        List<Map<String, Value>> instances =
            specimen.instances(seed, Subexpressions.size(program) < 600 ? 8 : 0);
        for (Map<String, Value> instance : instances) {
          assertEquals(
              Evaluator.evaluate(task.target(), instance),
              Evaluator.evaluate(program, instance),
              specimen.source().text());
        }
        if (instances.size() > 2) {
          Rules.count(derived.derivations(), reached);
        }
      }
    }
    assertReached(Rule.SUBSET, 200);
    assertReached(Rule.MEMBER_CLASSICAL, 15);
    assertReached(Rule.CHAIN, 10);
  }

  @Test
  void interpolantsOfOrderConstraintsSeparateTheSides() {
    Fixture fixture = new Fixture("var l, m, s, t, u, r : Int");
    interpolates(
        fixture,
        Set.of("s", "t", "u"),
        5_000,
        (dice, left) -> {
          List<String> terms =
              new ArrayList<>(List.of("s", "t", "u", "s", "t", "u", "0", "1", "2"));
          terms.addAll(left ? List.of("l", "l", "m", "m") : List.of("r", "r", "r"));
          List<String> relations = List.of("<", "<=", "<=", "<=", "<=", "!=", "!=", "=");
          List<String> parts = new ArrayList<>();
          while (parts.size() < 5) {
            parts.add(dice.pick(terms) + " " + dice.pick(relations) + " " + dice.pick(terms));
          }
          return String.join(" and ", parts);
        });
    assertReached(Rule.CHAIN, 100);
    assertReached(Rule.COMPARE, 10);
  }

  @Test
  void interpolantsOfNestedFormulasSeparateTheSides() {
    Fixture fixture = new Fixture("var L, S, T, R : {{Int}} var l, s, r : {Int}");
    interpolates(
        fixture,
        Set.of("S", "T", "s"),
        1_500,
        (dice, left) -> {
          List<String> families = List.of("S", "T", left ? "L" : "R");
          List<String> sets = List.of("s", left ? "l" : "r");
          List<String> forms =
              List.of(
                  "%1$s subset %2$s",
                  "%3$s in %1$s",
                  "%3$s not in %1$s",
                  "not %1$s subset %2$s",
                  "(forall x in %1$s: x subset %3$s)",
                  "(forall x in %1$s: %3$s subset x)",
                  "(exists x in %1$s: x != %3$s)",
                  "flatten(%1$s) = %3$s",
                  "%1$s = {%3$s}");
          List<String> parts = new ArrayList<>();
          while (parts.size() < 3) {
            parts.add(
                dice.pick(forms)
                    .formatted(dice.pick(families), dice.pick(families), dice.pick(sets)));
          }
          return String.join(" and ", parts);
        });
    assertReached(Rule.DIFFER, 30);
    assertReached(Rule.EXISTS, 20);
    assertReached(Rule.FORALL, 30);
  }

  @Test
  void interpolantsOfSumsAndCallsSeparateTheSides() {
    Fixture fixture =
        new Fixture(
            "function f(Number) : Number var l, s, r : Int var m, t, q : Number let c = f(s)");
    interpolates(
        fixture,
        Set.of("s", "t"),
        2_500,
        (dice, left) -> {
          List<String> atoms = List.of("s", "t", "1", left ? "l" : "r", left ? "m" : "q");
          List<String> forms = List.of("%s", "%s", "f(%s)", "f(%s)", "%s + %s", "2 * %s - %s");
          List<String> relations = List.of(" < ", " <= ", " <= ", " = ", " = ", " != ");
          Supplier<String> term =
              () -> dice.pick(forms).formatted(dice.pick(atoms), dice.pick(atoms));
          return Stream.generate(() -> term.get() + dice.pick(relations) + term.get())
              .limit(4)
              .collect(Collectors.joining(" and "));
        });
    assertReached(Rule.FARKAS, 60);
    assertReached(Rule.CONGRUENCE, 15);
    assertReached(Rule.SPLIT, 15);
  }

  @Test
  void interpolantsOfClaimsAboutExtremaSeparateTheSides() {
    Fixture fixture = new Fixture("var L, S, T, R : {Int} var s : Int");
    interpolates(
        fixture,
        Set.of("S", "T", "s"),
        800,
        (dice, left) -> {
          List<String> sets = List.of("S", "T", left ? "L" : "R");
          List<String> forms =
              List.of(
                  "%s subset %s",
                  "s in %s",
                  "(forall x in %s: exists y in %s: x < y)",
                  "(forall x in %s: exists y in %s: y < x)");
          return Stream.generate(() -> dice.pick(forms).formatted(dice.pick(sets), dice.pick(sets)))
              .limit(2)
              .collect(Collectors.joining(" and "));
        });
    assertReached(Rule.GREATEST, 10);
    assertReached(Rule.LEAST, 10);
  }

  /** The lemma is the left's, the right's, shared, and then one that neither side can state. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "c cut L1 -1 { a chain c L2 R1 R2 } { a chain L1 c } | s < t",
        "c cut R2 -1 { a chain L1 L2 R1 c } { a chain R2 c } | s < t",
        "c cut L3 2 { a or L3 { b chain a c } { b chain L1 L2 a } } { a chain c R1 R2 } | s < t",
        "c cut L1 R1 -1 -1 { a chain c.1 L2 c.2 R2 } { a or c { b chain L1 a } { b chain R1 a } } |"
            + " ",
      })
  void aLemmaBelongsToASideThatCanStateIt(String steps, @Nullable String expected) {
    Fixture fixture = new Fixture("var l, s, t, r : Int");
    Formula left = fixture.formula("s < l and l <= t and (s < t or t <= s)");
    Sequent sequent =
        new Sequent(List.of(left), List.of(fixture.formula("t <= r and r <= s")), Optional.empty());
    Proof proof = Kernel.check(sequent, Steps.parse(steps), Deadline.never());
    Map<String, Row> inputs = new HashMap<>(fixture.rows());
    inputs.keySet().retainAll(Set.of("s", "t"));
    if (expected == null) {
      LimitExceeded refusal =
          assertThrows(
              LimitExceeded.class, () -> Extraction.interpolant(proof, inputs, Deadline.never()));
      assertTrue(String.valueOf(refusal.getMessage()).contains("both copies"));
      return;
    }
    Expr interpolant = Extraction.interpolant(proof, inputs, Deadline.never());
    for (Map<String, Value> instance :
        new RandomInstances(fixture.specification(), Map.of(), 1).take(40)) {
      assertEquals(
          Evaluator.evaluate(fixture.expression(expected), instance),
          Evaluator.evaluate(interpolant, instance));
    }
  }

  /** Checks the lemma for each random pair of formulas that contradict one another. */
  private void interpolates(
      Fixture fixture, Set<String> shared, int seeds, BiFunction<Dice, Boolean, String> side) {
    Map<String, Row> inputs = new HashMap<>(fixture.rows());
    inputs.keySet().retainAll(shared);
    List<Map<String, Value>> instances =
        new RandomInstances(fixture.specification(), Map.of(), 1).take(400);
    int unwritten = 0;
    for (int seed = 0; seed < seeds; seed++) {
      Dice dice = new Dice(seed);
      Expr left = fixture.expression(side.apply(dice, true));
      Expr right = fixture.expression(side.apply(dice, false));
      Formula ours = fixture.normalizer().formula(left);
      Formula theirs = fixture.normalizer().formula(right);
      Optional<Proof> proof = refute(new Sequent(List.of(ours), List.of(theirs), Optional.empty()));
      if (proof.isEmpty()) {
        continue;
      }
      Expr interpolant;
      try {
        interpolant = Extraction.interpolant(proof.get(), inputs, Deadline.never());
      } catch (LimitExceeded unwritable) {
        assertTrue(++unwritten <= seeds / 200, unwritable.getMessage());
        continue;
      }
      String context =
          Printer.line(left) + " | " + Printer.line(interpolant) + " | " + Printer.line(right);
      assertTrue(shared.containsAll(Subexpressions.freeNames(interpolant)), context);
      for (Map<String, Value> instance : instances) {
        boolean holds = Evaluator.evaluate(interpolant, instance).equals(Value.SetValue.TRUE);
        assertFalse(
            Evaluator.evaluate(holds ? right : left, instance).equals(Value.SetValue.TRUE),
            context);
      }
      if (!(interpolant instanceof Expr.Truth)) {
        Rules.count(List.of(proof.get().derivation()), reached);
      }
    }
  }

  private static Optional<Proof> refute(Sequent sequent) {
    try (Prover prover = new Prover(Deadline.never(), Set.of(TABLEAU))) {
      List<Formula> denial = List.copyOf(sequent.hypotheses().values());
      Prover.Question question = new Prover.Question(List.of(sequent), denial, model -> true);
      return prover.decide(question, Prover.Preference.ANY, 1) instanceof Prover.Derived derived
          ? Optional.of(Kernel.check(sequent, derived.derivations().get(0), Deadline.never()))
          : Optional.empty();
    }
  }
}
