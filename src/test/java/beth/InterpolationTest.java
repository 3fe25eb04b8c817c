package beth;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.lab.Dice;
import beth.lab.RandomExpressions;
import beth.lab.RandomExpressions.Scope;
import beth.lab.RandomInstances;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Type;
import beth.syntax.Language;
import beth.syntax.Printer;
import beth.syntax.Source;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InterpolationTest {
  private static final Duration LIMIT = Duration.ofSeconds(60);
  private static final Duration BRIEF = Duration.ofSeconds(1);
  private static final String DECLARATIONS =
      "var L, S, R : {(Int, Atom)}  var N : {(Int, {Atom})}  var l, s, r : Int";
  private static final Problem PROBLEM = Problem.parse(DECLARATIONS);
  private static final Specification SPECIFICATION =
      Language.problem(new Source("declarations", DECLARATIONS)).specification();
  private static final List<Map<String, Object>> INSTANCES =
      new RandomInstances(SPECIFICATION, Map.of(), 1)
          .take(60).stream().map(i -> JavaValues.write(i, SPECIFICATION.variables())).toList();

  private int informative;
  private int certified;
  private int refuted;

  private static Scope scope(String... names) {
    Map<String, Type> types = new LinkedHashMap<>(SPECIFICATION.variables());
    types.keySet().retainAll(Set.of(names));
    return Scope.of(types);
  }

  private static String text(Expr expr) {
    return "(" + Printer.line(expr) + ")";
  }

  private static Expression found(Interpolation result) {
    return assertInstanceOf(Interpolation.Found.class, result, result.toString()).expression();
  }

  /** {@code promise} must hold of a found expression, and {@code denial} of a counterexample. */
  private void judge(Interpolation result, String denial, Promise promise)
      throws InterruptedException {
    if (result instanceof Interpolation.Found found) {
      Expression expression = found.expression();
      certified += found.certified() ? 1 : 0;
      assertTrue(Set.of("S", "N", "s").containsAll(expression.inputs().keySet()), denial);
      Expression lemma = PROBLEM.expression(promise.of("(" + expression.text() + ")"));
      for (Map<String, Object> instance : INSTANCES) {
        assertEquals(true, lemma.evaluate(instance), () -> lemma + " on " + instance);
      }
      informative += PROBLEM.expression(expression.text()).inputs().isEmpty() ? 0 : 1;
    } else if (result instanceof Interpolation.Refuted refutation) {
      assertEquals(true, PROBLEM.expression(denial).evaluate(refutation.counterexample()), denial);
      refuted++;
    }
  }

  private interface Promise {
    String of(String found);
  }

  /** Even seeds are valid by construction: each side links its own formula to a shared one. */
  @Test
  void interpolantsSeparateRandomFormulas() throws InterruptedException {
    for (int seed = 0; seed < 120; seed++) {
      RandomExpressions random = new RandomExpressions(new Dice(seed));
      String ours = text(random.condition(scope("L", "S", "N", "l", "s"), 2));
      String theirs = text(random.condition(scope("R", "S", "N", "r", "s"), 2));
      String link = text(random.condition(scope("S", "N", "s"), 2));
      String left = seed % 2 == 1 ? ours : "(%s and (%1$s implies %s))".formatted(ours, link);
      String right = seed % 2 == 1 ? theirs : "(not %s and (%s or %1$s))".formatted(link, theirs);
      judge(
          PROBLEM.interpolant(left, right, BRIEF),
          left + " and " + right,
          found -> "if %s then not %s else not %s".formatted(found, right, left));
    }
    assertTrue(informative >= 25 && refuted >= 25, informative + " found, " + refuted + " refuted");
    assertTrue(certified >= informative, certified + " certified");
  }

  /** A query grows with its argument if it is monotone, and else there is a counterexample. */
  @Test
  void setsLieBetweenRandomQueries() throws InterruptedException {
    for (int seed = 0; seed < 120; seed++) {
      RandomExpressions random = new RandomExpressions(new Dice(seed));
      String query = text(random.query(seed % 2 == 0 ? scope("S") : scope("S", "N", "s"), 2));
      String small = "(let S = L; " + query + ")";
      String large = "(let S = R; " + query + ")";
      String left = seed % 3 == 0 ? "L = S" : "L subset S";
      String right = seed % 3 == 0 ? "S = R" : "S subset R";
      String both = left + " and " + right;
      judge(
          PROBLEM.between(left, small, right, large, BRIEF),
          "%s and not %s subset %s".formatted(both, small, large),
          // The lets turn any instance into one that meets both formulas.
          found ->
              (left.contains("=") ? "let L = S; let R = S; " : "let L = L intersect S; ")
                  + "let R = R union S; %s subset %s and %2$s subset %s"
                      .formatted(small, found, large));
    }
    assertTrue(informative >= 50 && refuted >= 5, informative + " found, " + refuted + " refuted");
    assertTrue(certified >= informative, certified + " certified");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          L = S; R = S; L = R; S
          l = s + 1; r - 1 = s; l = r; s + 1
          l = s and L = S; r = s and R = S; (a: l, b: {L}) = (a: r, b: {R}); (a: s, b: {S})
          L subset S; S subset R; L subset R; S
          L in {S}; R = S; L in {R, {}}; {S}
          exists n in N: n.1 = l; forall n in N: n.1 in { x.1 | x <- R }; l in { x.1 | x <- R }; { n.1 | n <- N }
          l = s; r = s; () = (); ()
          """)
  void eachFormHasACertifiedAnswer(String left, String right, String goal, String expected)
      throws InterruptedException {
    Interpolation answer = PROBLEM.interpolate(left, right, goal, LIMIT);
    assertTrue(assertInstanceOf(Interpolation.Found.class, answer).certified());
    for (Map<String, Object> instance : INSTANCES) {
      assertEquals(
          PROBLEM.expression(expected).evaluate(instance), found(answer).evaluate(instance));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          X subset Y; Y subset Z; X subset Z; {Int?}
          o = p; {p, null} subset Z; o in Z; {Int?}
          l = [x]; [x] = k; l = k; [Int]
          1 in p; 2 in p; ; Bool
          """)
  void anAnswerHasTheTypeOfTheGoal(String left, String right, @Nullable String goal, String type)
      throws InterruptedException {
    Problem problem =
        Problem.parse("var X, Y, Z : {Int?}  var o, p : Int?  var l, k : [Int]  var x : Int");
    Interpolation answer =
        goal == null
            ? problem.interpolant(left, right, LIMIT)
            : problem.interpolate(left, right, goal, LIMIT);
    assertTrue(assertInstanceOf(Interpolation.Found.class, answer).certified());
    assertEquals(type, problem.expression(found(answer).text()).type());
  }

  @Test
  void anEquationNeedsBothInclusions() throws InterruptedException {
    judge(
        PROBLEM.interpolate("L subset S", "S subset R", "L = R", LIMIT),
        "L subset S and S subset R and L != R",
        found -> "false");
    assertEquals(1, refuted);
    assertEquals(
        "goal",
        assertThrows(
                ProblemException.class, () -> PROBLEM.interpolate("true", "true", "l < r", LIMIT))
            .source());
  }

  @Test
  void definitionsAreExpandedAndAssumptionsAreShared() throws InterruptedException {
    Problem problem = Problem.parse("var A, B, C, D : {Int}  let V = A union B  assume B subset C");
    Expression interpolant =
        found(problem.interpolant("1 in V minus A", "C subset D minus {1}", LIMIT));
    assertEquals(List.of("B", "C"), List.copyOf(interpolant.inputs().keySet()));
    assertEquals(true, interpolant.evaluate(Map.of("B", List.of(1), "C", List.of(1))));
    assertEquals(false, interpolant.evaluate(Map.of("B", List.of(2), "C", List.of(2))));
  }

  @Test
  void theSidesShareTheDefaultOfGet() throws InterruptedException {
    Problem problem = Problem.parse("var A, B : {Int}  var x : Int");
    Expression interpolant =
        found(problem.interpolant("A = {} and x = get(A)", "B = {} and x != get(B)", LIMIT));
    assertEquals(true, interpolant.evaluate(Map.of("x", 0)));
    assertEquals(false, interpolant.evaluate(Map.of("x", 1)));
    Interpolation open = problem.interpolant("A = {}", "get(A) = 5", Duration.ofMillis(300));
    assertInstanceOf(Interpolation.Unknown.class, open);
  }

  @Test
  void anEmptySetTakesItsTypeFromTheOther() throws InterruptedException {
    assertEquals("{(Int, Atom)}", found(PROBLEM.between("true", "{}", "true", "R", LIMIT)).type());
    Expression empty = found(PROBLEM.between("L = {}", "L", "true", "{}", LIMIT));
    assertEquals(Set.of(), empty.evaluate(Map.of()));
  }

  @Test
  void aFaultNamesItsParameter() {
    assertEquals("right", fault("true", "L", "s", "R").source());
    assertEquals("large", fault("true", "L", "true", "N").source());
    assertEquals("expected a set, but found Int", fault("true", "l", "true", "r").reason());
  }

  private static ProblemException fault(String left, String small, String right, String large) {
    return assertThrows(
        ProblemException.class, () -> PROBLEM.between(left, small, right, large, LIMIT));
  }
}
