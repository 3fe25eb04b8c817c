package beth.interpret;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.lab.Dice;
import beth.lab.RandomExpressions;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.Type;
import beth.nrc.Value;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

class InterpretationTest {
  private static final String PAIRS = "var F : {(Int, Int)}";

  private static Interpretation interpret(Sample sample) {
    return Interpretation.of(sample.program(), sample.inputs());
  }

  @Test
  void theCollapseAndTheWayBackAgreeWithTheProgram() {
    int keyed = 0;
    for (long seed = 0; seed < 300; seed++) {
      Sample sample = Sample.random(seed);
      Interpretation interpretation = interpret(sample);
      Expr back = interpretation.toExpr();
      assertEquals(sample.program().type(), back.type());
      for (Map<String, Value> instance : sample.instances(seed, 2)) {
        Value expected = Evaluator.evaluate(sample.program(), instance);
        Structure structure = new Structure(interpretation, instance);
        assertEquals(expected, structure.collapse(), () -> sample.on(instance));
        assertEquals(expected, Evaluator.evaluate(back, instance), () -> sample.on(instance));
        keyed += structure.membership().keySet().stream().anyMatch(n -> !n.key().isEmpty()) ? 1 : 0;
      }
    }
    assertTrue(keyed > 40, "cases with a nested computed set: " + keyed);
  }

  @Test
  void compositionComposesTheTransformations() {
    for (long seed = 0; seed < 300; seed++) {
      Sample inner = Sample.random(seed);
      Map<String, Type> scope = new LinkedHashMap<>(inner.inputs());
      scope.put("V", inner.program().type());
      Expr outer =
          new RandomExpressions(new Dice(seed)).query(RandomExpressions.Scope.of(scope), 1);
      Interpretation both = Interpretation.of(outer, scope).compose("V", interpret(inner));
      assertEquals(inner.inputs(), both.inputTypes());
      for (Map<String, Value> instance : inner.instances(seed, 2)) {
        Map<String, Value> extended = new HashMap<>(instance);
        extended.put("V", Evaluator.evaluate(inner.program(), instance));
        assertEquals(Evaluator.evaluate(outer, extended), new Structure(both, instance).collapse());
      }
    }
  }

  @Test
  void compositionReplacesMembershipByTheInnerClauses() {
    Interpretation inner =
        interpret(Sample.of(PAIRS, "{ (f.1, { g.2 | g <- F, g.1 = f.1 }) | f <- F }"));
    Interpretation outer =
        interpret(Sample.of("var G : {(Int, {Int})}", "{ v.1 | v <- G, forall n in v.2: n > 0 }"));
    assertEquals(
        """
        Q = S1[]

        S1[] : {Int}
          has f.1
            for f in F
            where forall g in F: g.1 != f.1 or 0 < g.2
        """,
        InterpretationText.of("Q", outer.compose("G", inner)));
  }

  @Test
  void compositionNeedsTheTypesToMeet() {
    Interpretation keys = interpret(Sample.of(PAIRS, "{ f.1 | f <- F }"));
    assertThrows(IllegalArgumentException.class, () -> keys.compose("F", keys));
  }

  @Test
  void theCollapseMakesSetsWithTheSameMembersOne() {
    Sample groups = Sample.of(PAIRS, "{ { g.2 | g <- F, g.1 = f.1 } | f <- F }");
    Value pairs = Sample.value("{(1, 5), (2, 5)}");
    Structure structure = new Structure(interpret(groups), Map.of("F", pairs));
    assertEquals(3, structure.membership().size());
    assertEquals(Sample.value("{{5}}"), structure.collapse());
  }

  @Test
  void eachLevelIsShownWithOnlyTheKeyThatItReads() {
    Sample group = Sample.of(PAIRS, "{ (f.1, { g.2 | g <- F, g.1 = f.1 }) | f <- F }");
    assertEquals(
        """
        G = S1[]

        S1[] : {(Int, {Int})}
          has (f.1, S2[f.1])
            for f in F

        S2[f.1] : {Int}
          has g.2
            for g in F
            where g.1 = f.1
        """,
        InterpretationText.of("G", interpret(group)));
  }
}
