package beth.simplify;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.logic.Fixture;
import beth.logic.Formula;
import beth.logic.FormulaText;
import beth.logic.Formulas;
import beth.logic.Item;
import beth.logic.Query;
import beth.logic.Query.Block;
import beth.logic.RandomWorld;
import beth.logic.Semantics;
import beth.logic.Substitution;
import beth.nrc.Deadline;
import beth.nrc.Defaults;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.Subexpressions;
import beth.nrc.Value;
import beth.syntax.Printer;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RewritesTest {
  private final Fixture fixture =
      new Fixture(
          "var R, S : {(Int, Int)} var A, B, C : {Int} var W : {{Int}} var i, j : Int var p :"
              + " Bool");

  private Query query(String text) {
    return fixture.normalizer().query(fixture.expression(text));
  }

  private static String show(Block block) {
    List<String> generators =
        block.generators().stream().map(g -> g.row() + " <- " + g.set()).toList();
    return block.head() + " " + generators + " " + FormulaText.of(block.condition());
  }

  private void assertRewrites(UnaryOperator<Formula> rule, String from, String to) {
    Formula formula = fixture.formula(from);
    assertEquals(to, FormulaText.of(rule.apply(formula)));
    assertEquals(
        FormulaText.of(Formulas.not(rule.apply(formula))),
        FormulaText.of(rule.apply(Formulas.not(formula))));
  }

  @Test
  void existsToGenerators() {
    Block block = query("{ r.1 | r <- R, exists s in S: s.1 = r.2 }").blocks().get(0);
    assertEquals("[r.1] [r <- R, s <- S] s.1 = r.2", show(Rewrites.existsToGenerators(block)));
  }

  @Test
  void membershipsToGenerators() {
    Block block = query("{ r.1 | r <- R, r.2 in A, r.1 not in B }").blocks().get(0);
    assertEquals(
        "[r.1] [r <- R, x <- A] x = r.2 ∧ r.1 ∉ B", show(Rewrites.membershipsToGenerators(block)));
  }

  @Test
  void unify() {
    Block block =
        query("{ (s.1, s.2) | r <- R, s <- S, r.2 = s.1, s.2 = 3, s.1 < i }").blocks().get(0);
    assertEquals(
        "[r.2, s.2] [r <- R, s <- S] s.1 = r.2 ∧ s.2 = 3 ∧ r.2 < i", show(Rewrites.unify(block)));
  }

  @Test
  void dropRepeats() {
    assertRewrites(
        Rewrites::dropRepeats,
        "i = j and A subset B and j = i and A subset B",
        "i = j ∧ (∀x ∈ A: x ∈ B)");
    assertRewrites(Rewrites::dropRepeats, "i < j and p and j <= i", "⊥");
  }

  @Test
  void mutualInclusion() {
    assertRewrites(Rewrites::mutualInclusion, "A subset B and p and B subset A", "A = B ∧ () ∈ p");
    assertRewrites(
        Rewrites::mutualInclusion, "A subset B or B subset A", "(∀x ∈ A: x ∈ B) ∨ (∀x ∈ B: x ∈ A)");
  }

  @Test
  void orEqual() {
    assertRewrites(Rewrites::orEqual, "j = i or i < j", "i ≤ j");
    assertRewrites(Rewrites::orEqual, "i < j or i != j", "i < j ∨ i ≠ j");
  }

  @Test
  void factor() {
    assertRewrites(Rewrites::factor, "p and i = 1 or j = 2 and p", "() ∈ p ∧ (i = 1 ∨ j = 2)");
    assertRewrites(Rewrites::factor, "p or p and i = 1", "() ∈ p");
  }

  @Test
  void mergeBlocksAndSplitBlockAreInverse() {
    Query merged = Rewrites.mergeBlocks(query("{ a | a <- A, a < i } union { b | b <- A, b > j }"));
    assertEquals(
        List.of("[a] [a <- A] a < i ∨ j < a"),
        merged.blocks().stream().map(RewritesTest::show).toList());
    assertEquals(
        List.of("[a] [a <- A] a < i", "[a] [a <- A] j < a"),
        Rewrites.splitBlock(merged.blocks().get(0), 0).stream().map(RewritesTest::show).toList());
  }

  @Test
  void wholeSet() {
    assertEquals(fixture.term("R"), Rewrites.wholeSet(query("{ (r.1, r.2) | r <- R }")));
    assertEquals(fixture.term("p"), Rewrites.wholeSet(query("not not p")));
    for (String other :
        List.of("{ (r.2, r.1) | r <- R }", "{ (a: r.1, b: r.2) | r <- R }", "not p")) {
      assertTrue(Rewrites.wholeSet(query(other)) instanceof Query, other);
    }
  }

  @Test
  void getSingleton() {
    assertEquals(fixture.term("j"), Rewrites.getSingleton(new Item.Only(query("{(i, j)}"), 1)));
    assertTrue(Rewrites.getSingleton(new Item.Only(query("{i, j}"), 0)) instanceof Item.Only);
  }

  @Test
  void trivialChoice() {
    Item.Choice truth =
        (Item.Choice)
            fixture.normalizer().items(fixture.expression("if p then true else false")).get(0);
    assertEquals(fixture.term("p"), Rewrites.trivialChoice(truth));
    assertEquals(
        fixture.term("j"),
        Rewrites.trivialChoice(
            new Item.Choice(Formulas.FALSE, fixture.term("i"), fixture.term("j"))));
  }

  private static Expr phrased(Fixture fixture, Expr expr) {
    List<Item> leaves =
        fixture.normalizer().items(expr).stream()
            .map(leaf -> Tidy.item(Substitution.exact().apply(leaf)))
            .toList();
    Set<Value> literals = Set.of(Value.Int.of(500));
    return new Phrasing(fixture.rows(), fixture.specification(), literals)
        .value(expr.type(), leaves);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "{ x | x <- A, x not in B } union { x | x <- C }; (A minus B) union C",
        "{ x | x <- A, y <- B, x = y }; A intersect B",
        "{ x | s <- W, x <- s }; flatten(W)",
        "{ (w.1, x.2) | x <- R, y <- R, y.2 = x.1, z <- R, z.2 = y.1, w <- R, w.2 = z.1 }; { (r.1,"
            + " u.2) | r <- R, s <- R, s.1 = r.2, t <- R, t.1 = s.2, u <- R, u.1 = t.2 }",
        "forall x in A: x in B; A subset B",
        "not (i < j iff p); j <= i iff p",
        "not (p iff i < j); p iff j <= i",
        "forall x in A: (x in B iff x in C); forall a in A: a in B iff a in C",
        "exists x in A: (x in B iff x not in C); exists a in A: not (a in B iff a in C)",
        "i in A and i in B or i not in B and i not in A; i in A iff i in B",
        "i in A and i not in B or i in B and i not in A; not (i in A iff i in B)",
        "(i in A or i in B) and (i not in A or i in C); (i in A or i in B) and (i not in A or i in C)",
        "not (exists x in A: true); A = {}",
        "{ (x.1, x.2) | x <- R, 501 <= x.1 }; { r | r <- R, r.1 > 500 }",
        "{ x.1 | x <- R, y <- A, y = x.2 }; { r.1 | r <- R, r.2 in A }",
        "{ x.1 | x <- R } union { x.1 | x <- S }; { r.1 | r <- R union S }",
        "{ x | x <- A, p } union { x | x <- B, not p }; if p then A else B",
        "{ 0 | x <- A, x = i } union { x | x <- A, x != i }; { if a = i then 0 else a | a <- A }",
        "forall x in R, y in R: x.1 != y.1 or x.2 = y.2; forall r in R, s in R: s.1 = r.1 implies"
            + " s.2 = r.2",
        "{ (x.1, z.2) | x <- R, z <- R, y <- S, x.2 = y.1, y.2 = z.1 }; { (r.1, t.2) | r <- R, s <-"
            + " S, s.1 = r.2, t <- R, t.1 = s.2 }"
      })
  void phrasing(String from, String to) {
    assertEquals(to, Printer.line(phrased(fixture, fixture.expression(from))));
  }

  @Test
  void tidyingPhrasingAndPlansKeepTheMeaningOfRandomExpressions() {
    int shrunk = 0;
    for (int seed = 0; seed < 400; seed++) {
      RandomWorld world = RandomWorld.of(seed);
      Expr original = world.expressions().any(world.scope(), 2);
      Expr result = phrased(world.fixture(), original);
      Item first =
          Tidy.item(
              Substitution.exact()
                  .apply(world.fixture().normalizer().items(Expr.SetOf.single(original)).get(0)));
      Samples samples =
          new Samples(world.fixture().rows(), Expr.SetOf.single(original), Deadline.never());
      for (Map<String, Value> instance : world.instances(6)) {
        Value expected = Evaluator.evaluate(original, instance);
        assertEquals(expected, Evaluator.evaluate(result, instance), Printer.line(original));
        assertEquals(
            List.of(expected),
            Semantics.of(world.fixture().rows(), instance, Defaults.PLAIN).value(first).members());
        samples.add(instance, Defaults.PLAIN);
      }
      assertTrue(samples.agree(first, 0), Printer.line(original));
      shrunk += Subexpressions.size(result) < Subexpressions.size(original) ? 1 : 0;
    }
    assertTrue(shrunk > 60, shrunk + " shrank");
  }
}
