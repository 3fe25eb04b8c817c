package beth.search;

import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.kernel.Rule;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.syntax.Language;
import beth.syntax.Source;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each engine alone, the tableau on its smallest budget, decides claims about functions and
 * numbers.
 */
class TheoryClaimsTest {
  private static final String DECLARATIONS =
      """
      function f(Int) : Int  function g(Int) : Int  function h(Number, Number) : Number
      function name(Atom) : String  function c() : Int
      var i, j, k : Int  var x, y, z : Number  var a, b : Atom  var p : Bool
      var I, J : {Int}  var N : {Number}  var T, U : {(k: Int, v: Number)}
      """;

  private static Claims.Result decide(String claim) {
    return decide(claim, Prover.modest(Deadline.never(), 1), 1);
  }

  private static Claims.Result decide(String claim, Prover.Engine engine) {
    return decide(claim, new Prover(Deadline.never(), Set.of(engine)), 2);
  }

  private static Claims.Result decide(String claim, Prover prover, int rounds) {
    Specification all =
        Language.problem(new Source("claim", DECLARATIONS + "let Claim = " + claim))
            .specification();
    Expr formula = Objects.requireNonNull(all.definitions().get("Claim"));
    try (prover) {
      return new Claims(all, prover, Deadline.never()).decide(formula, rounds);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a = b implies name(a) = name(b)",
        "i = j implies f(g(f(i))) = f(g(f(j)))",
        "f(f(f(i))) = i and f(f(f(f(f(i))))) = i implies f(i) = i",
        "c() = 1 implies f(c()) = f(1)",
        "f(if p then i else j) = (if p then f(i) else f(j))",
        "I = {i} implies f(get(I)) = f(i)",
        "(forall s in T, t in T: s.k = t.k implies f(s.k) = g(t.k))"
            + " implies { f(t.k) | t <- T } = { g(t.k) | t <- T }",
        "i <= j and j <= i implies f(i) = f(j)",
        "i > 9 iff i >= 10",
        "x < y and y < z implies x < z",
        "x <= y and y <= x implies h(x, y) = h(y, x)",
        "x = i and x > 9 implies x >= 10",
        "x in I implies x != 0.5",
        "i = x implies x != 2.5",
        "x + y - y = x",
        "2 * x > 10 implies x > 5",
        "i > 899 iff i * 0.01 >= 9",
        "f(i + j) = f(j + i)",
        "x * y = y * x",
        "(2 * x) * (y + 1) = 2 * ((1 + y) * x)",
        "2 * i != 2 * j + 1",
        "i + 1 != i",
        "x + y = 10 and x - y = 2 implies h(x, y) = h(6, 4)",
        "0 <= i and i <= 1 and f(0) = 7 and f(1) = 7 implies f(i) = 7",
        "j <= i and i <= j + 1 implies f(i) = f(j) or f(i) = f(j + 1)",
        "3 * i + 3 * j > 1 implies 3 * i + 3 * j >= 3",
        "{ n + 1 | n <- I } = { n + 1 | n <- J } implies I = J",
        "{ t.v - 1 | t <- T, 2 * t.v > 4 } = { w | w <- { t.v - 1 | t <- T }, w > 1 }",
        "I subset N and (forall n in N: n > 0) implies forall n in I: n >= 1",
        "(if x < 0 then -x else x) >= 0",
      })
  void proves(String claim) {
    assertInstanceOf(Claims.Holds.class, decide(claim));
    assertInstanceOf(Claims.Holds.class, decide(claim, Prover.Engine.GUIDED));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "name(a) = name(b) implies a = b",
        "f(i) = g(i)",
        "h(x, y) = h(y, x)",
        "i < j implies f(i) <= f(j)",
        "x > 9 iff x >= 10",
        "x > 899 iff x * 0.01 >= 9",
        "x + y = z implies x < z",
        "2 * i != 3 * j",
        "3 * x != y",
        "0 <= i and i <= 2 and f(0) = 7 and f(1) = 7 implies f(i) = 7",
        "{ f(n) | n <- I } = { f(n) | n <- J } implies I = J",
        "{ t.k + t.v | t <- T } = { t.k + t.v | t <- U } implies T = U",
        "forall s in T, t in T: s.v < t.v implies s.v + 1 <= t.v",
      })
  void refutes(String claim) {
    assertInstanceOf(Claims.Fails.class, decide(claim));
    assertInstanceOf(Claims.Fails.class, decide(claim, Prover.Engine.BOUNDED));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"i * j != 6 or i < 2 or j < 3", "x * x != 2.25", "3 * x <= 1 or 3 * x >= 2"})
  void z3FindsDecimalsAndRealProducts(String claim) {
    assertInstanceOf(Claims.Fails.class, decide(claim, Prover.Engine.BOUNDED));
  }

  @ParameterizedTest
  @ValueSource(strings = {"3 * x != 1", "x * x != 2"})
  void aNumberThatIsNoDecimalRefutesNothing(String claim) {
    assertInstanceOf(Claims.Undecided.class, decide(claim, Prover.Engine.BOUNDED));
  }

  /** The kernel checks each proof and the evaluator each model, so an answer is all it takes. */
  @Test
  void decidesRandomGroundClaims() {
    Random random = new Random(12);
    int count = Integer.getInteger("claims", 400);
    int proved = 0;
    int open = 0;
    for (int n = 0; n < count; n++) {
      StringBuilder claim = new StringBuilder(literal(random));
      for (int parts = 3 + random.nextInt(6); parts > 0; parts--) {
        claim.append(random.nextInt(6) == 0 ? " and " : " or ").append(literal(random));
      }
      Claims.Result result = decide(claim.toString());
      if (n % 4 == 0 && !(result instanceof Claims.Undecided)) {
        Prover.Engine engine =
            result instanceof Claims.Holds ? Prover.Engine.GUIDED : Prover.Engine.BOUNDED;
        assertInstanceOf(result.getClass(), decide(claim.toString(), engine), claim.toString());
      }
      proved += result instanceof Claims.Holds ? 1 : 0;
      open += result instanceof Claims.Undecided ? 1 : 0;
    }
    // Those that stay open are false only of fractions that are no decimals, such as a third.
    assertTrue(proved > count / 10 && open <= count / 200, proved + " proved, " + open + " open");
  }

  private static String literal(Random random) {
    String[] relations = {" != ", " != ", " = ", " < ", " <= "};
    return term(random, 2, false) + relations[random.nextInt(5)] + term(random, 1, false);
  }

  private static String term(Random random, int depth, boolean whole) {
    String[] leaves = {"i", "j", "i", "0", "1", "x", "y", "0.5"};
    return switch (depth == 0 ? 0 : random.nextInt(8)) {
      case 1 -> "f(" + term(random, depth - 1, true) + ")";
      case 2 -> "(" + term(random, depth - 1, whole) + " + " + term(random, 0, whole) + ")";
      case 3 -> "(" + term(random, 0, whole) + " - " + term(random, depth - 1, whole) + ")";
      case 4 -> "2 * " + term(random, depth - 1, whole);
      default -> leaves[random.nextInt(whole ? 5 : 8)];
    };
  }

  @Test
  void cutsKeepTheCasesOfConditionalsFromMultiplying() {
    List<String> terms =
        new ArrayList<>(
            List.of(
                "(if i < 0 then x else 0)",
                "(if j < 0 then y else 0)",
                "(if k < 0 then z else 0)",
                "(if p then 1 else 0)"));
    String sum = String.join(" + ", terms);
    Collections.reverse(terms);
    Claims.Holds holds =
        assertInstanceOf(Claims.Holds.class, decide(sum + " = " + String.join(" + ", terms)));
    Map<Rule, Integer> used = new EnumMap<>(Rule.class);
    Rules.count(List.of(holds.proof().derivation()), used);
    assertTrue(used.containsKey(Rule.CUT), used.toString());
  }
}
