package beth.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import beth.logic.Fixture;
import beth.logic.FormulaText;
import beth.logic.Formulas;
import beth.logic.Sequent;
import beth.nrc.Deadline;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules for functions, linear arithmetic, extrema and lemmas. */
class TheoryRulesTest {
  private static final Fixture VARIABLES =
      new Fixture(
          """
          function f(Int) : Int  function g(Int) : Int  function h(Int, Int) : Int
          var a, b : Atom  var i, j, k : Int  var x, y, z : Number  var I, J : {Int}
          let Calls = f(i) + g(i) + h(i, j)
          """);

  private static Proof accepts(String sequent, String steps) {
    return Kernel.check(VARIABLES.sequent(sequent), Steps.parse(steps), Deadline.never());
  }

  private static void rejects(String sequent, String steps, String cause) {
    String message = assertThrows(Rejection.class, () -> accepts(sequent, steps)).getMessage();
    assertEquals(cause, String.valueOf(message).replaceFirst(".*?\\): ", ""));
  }

  /** What a step adds to each of its premises, which one more hypothesis, a false one, closes. */
  private static List<List<String>> premises(String hypotheses, String step, int count) {
    Sequent given = VARIABLES.sequent(hypotheses);
    Sequent absurd = new Sequent(given.left(), List.of(Formulas.FALSE), Optional.empty());
    Derivation steps = Steps.parse("s " + step + " { n or R1 }".repeat(count));
    return Kernel.check(absurd, steps, Deadline.never()).root().premises().stream()
        .map(premise -> premise.added().stream().map(h -> FormulaText.of(h.formula())).toList())
        .toList();
  }

  @Test
  void congruenceNeedsEveryArgumentToBeTheSame() {
    String proof = "s subst L1 ; c congruence L2 L2 1 %d ; t subst c ; n clash L2";
    accepts("i = j; f(i) != f(j)", proof.formatted(3));
    accepts("i = j; h(i, k) != h(j, k)", proof.formatted(4));
    rejects("i = k; f(i) != f(j)", proof.formatted(3), "i and j are not the same term");
    rejects("i = j; h(i, k) != h(j, j)", proof.formatted(4), "k and j are not the same term");
    rejects("k = 1; h(i, j) != h(j, i)", proof.formatted(4), "i and j are not the same term");
  }

  @Test
  void congruenceNeedsOneFunction() {
    rejects(
        "f(i) != g(i)", "c congruence L1 L1 1 3", "f(i) and g(i) do not apply the same function");
    rejects("f(i) != j", "c congruence L1 L1 1 3", "f(i) and j do not apply the same function");
    rejects("f(i) != j", "c congruence L1 L1 3 1", "j and f(i) do not apply the same function");
    rejects(
        "i + 1 != i + 2",
        "c congruence L1 L1 1 3",
        "i + 1 and i + 2 do not apply the same function");
    rejects("f(i) != j", "c congruence L1 1", "takes 2 argument(s), but has 1");
    rejects("f(i) != j", "c congruence L1 L1 1", "takes 2 number(s), but has 1");
  }

  @Test
  void theFactorsOfAProductMayChangePlaces() {
    String proof = "c congruence L1 L1 1 4 ; t subst c ; n clash L1";
    accepts("x * y != y * x", proof);
    accepts("x * y != x * z; y = z", "s subst L2 ; " + proof);
    rejects("x * y != z * x", proof, "y and z are not the same term");
    rejects("x * y != y * z", proof, "x and z are not the same term");
  }

  @Test
  void aStepPointsOnlyToTermsOutsideQuantifiers() {
    rejects(
        "forall n in I: f(n) = i",
        "c congruence L1 L1 2 2",
        "L1 is not a comparison or a membership: ∀n ∈ I: f(n) = i");
    rejects(
        "f(i) = i or a = b",
        "c congruence L1 L1 1 1",
        "L1 is not a comparison or a membership: f(i) = i ∨ a = b");
    rejects("f(i) = j", "c congruence L1 L1 1 4", "L1 has no term 4");
    rejects("f(i) = j", "c congruence L1 L1 0 1", "L1 has no term 0");
    rejects("f(i) = j", "c congruence L1 L1 1.5 1", "L1 has no term 1.5");
  }

  @Test
  void split() {
    assertEquals(
        List.of(List.of("i < y"), List.of("i = y"), List.of("y < i")),
        premises("i in I; x != y", "split L1 L2 1 2", 3));
    assertEquals(
        List.of(List.of("y < -2.5"), List.of("y = -2.5"), List.of("-2.5 < y")),
        premises("x != y", "split L1 2 -2.5", 3));
    rejects("a != b; i in I", "s split L1 L2 1 1", "a and i are not both numbers");
    rejects("i in I", "s split L1 L1 1 2", "i and I are not both numbers");
    rejects("i in I", "s split L1 1", "takes 2 number(s), but has 1");
    rejects("i in I", "s split L1 L1 L1 1 1", "takes 2 argument(s), but has 3");
    rejects(
        "x != y", "s split L1 1 0 { n clash L1 } { n clash L1 }", "needs 3 premise(s), but has 2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "x < y; y <= x | 1 1",
        "x <= y; y < x | 1 1",
        "2 * x + y <= 3; y >= 1; x > 1 | 1 1 2",
        "0.5 * x <= 1; x >= 2.1 | 1 0.5",
        "x = y + 1; x <= y | -1 1",
        "x = y + 1; y + 2 <= x | 1 1",
        "f(i) < 0; 2 * f(i) > 0 | 2 1",
        "i > 0; i < 1 | 1 1",
        "2 * i >= 1; 2 * i <= 1 | 1 1",
        "0.5 * i > 0; i < 1 | 2 1",
        "2 * i = 2 * j + 1 | 1",
        "2 * i = x; x = 2 * j + 1 | 1 1",
      })
  void farkasAddsUpToAnAbsurdity(String hypotheses, String coefficients) {
    assertEquals(
        List.of(), accepts(hypotheses, farkas(hypotheses, coefficients)).root().premises());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "x <= y; y <= x | 1 1 | the sum, 0 ≤ 0, can hold",
        "x < y; y < x | 1 2 | the sum, -x + y < 0, can hold",
        "x > 0; x < 1 | 1 1 | the sum, -1 < 0, can hold",
        "i > 0; i < 2 | 1 1 | the sum, 0 ≤ 0, can hold",
        "i >= 0; 2 * i <= 1 | 2 1 | the sum, 0 ≤ 0, can hold",
        "i + x > 0; i + x < 1 | 1 1 | the sum, -1 < 0, can hold",
        "x * y > 0; x * y < 1 | 1 1 | the sum, -1 < 0, can hold",
        "f(i) < 0; f(j) > 0 | 1 1 | the sum, f(i) - f(j) + 2 ≤ 0, can hold",
        "x = y + 1; y <= x | 1 1 | the sum, -1 ≤ 0, can hold",
        "2 * i = 2 * j + 2 | 1 | the sum, 2·i - 2·j - 2 ≤ 0, can hold",
        "2 * x = 2 * j + 1 | 1 | the sum, 2·x - 2·j - 1 ≤ 0, can hold",
        "2 * i = x; x <= 2 * j + 1 | 1 1 | the sum, 2·i - 2·j - 1 ≤ 0, can hold",
        "x < y; x < y | 1 -1 | the coefficient of L2 is not positive",
        "x < y | 0 | the coefficient of L1 is not positive",
        "x = y | 0 | the coefficient of L1 is not positive",
        "i in I | 1 | L1 is not an inequality or an equation of numbers: i ∈ I",
        "x != y | 1 | L1 is not an inequality or an equation of numbers: x ≠ y",
        "a = b | 1 | L1 is not an inequality or an equation of numbers: a = b",
        "x < y; y < x | 1 | takes 2 number(s), but has 1",
      })
  void farkasRejects(String hypotheses, String coefficients, String cause) {
    rejects(hypotheses, farkas(hypotheses, coefficients), cause);
  }

  private static String farkas(String hypotheses, String coefficients) {
    return IntStream.rangeClosed(1, hypotheses.split(";", -1).length)
        .mapToObj(i -> " L" + i)
        .collect(Collectors.joining("", "f farkas", " " + coefficients));
  }

  @Test
  void theRulesWithoutNumbersTakeNone() {
    rejects("I != J", "d differ L1 1", "takes 0 number(s), but has 1");
    rejects("a = b", "s subst L1 1", "takes 0 number(s), but has 1");
  }

  @Test
  void theEmptySumIsNotAbsurd() {
    rejects("x < y", "f farkas", "the sum, 0 ≤ 0, can hold");
  }

  @Test
  void chainIsForIntegersOnly() {
    accepts("0 < i; i < 1", "c chain L1 L2");
    rejects("0 < x; x < 1", "c chain L1 L2", "L1 is not an inequality of integers: 0 < x");
    rejects("x < 1; 0 < x", "c chain L1 L2", "L1 is not an inequality of integers: x < 1");
  }

  @Test
  void anExtremeWitnessIsBeatenByNoOther() {
    assertEquals(
        List.of(List.of("n_s ∈ I", "i < f(n_s)", "∀n ∈ I: f(n) ≤ f(n_s) ∨ f(n) ≤ i")),
        premises("exists n in I: i < f(n)", "greatest L1 2", 1));
    assertEquals(
        List.of(List.of("n_s ∈ I", "n_s = j ∨ n_s ≤ i", "∀n ∈ I: n_s ≤ n ∨ (n ≠ j ∧ i < n)")),
        premises("exists n in I: n = j or n <= i", "least L1 1", 1));
  }

  @Test
  void anExtremeWitnessOfAJoinHasAllItsRows() {
    assertEquals(
        List.of(
            List.of(
                "n_s ∈ I",
                "n_s < j ∧ (∃m ∈ J: i < m + n_s)",
                "m_s ∈ J",
                "i < m_s + n_s",
                "∀n ∈ I: j ≤ n ∨ (∀m ∈ J: m + n ≤ m_s + n_s ∨ m + n ≤ i)")),
        premises("exists n in I: n < j and exists m in J: i < m + n", "greatest L1 4", 1));
  }

  @Test
  void aKeyLiesUnderNoOtherQuantifierOrDisjunction() {
    rejects("exists n in I: forall m in J: m < n", "g greatest L1 1", "L1 has no key 1");
    rejects("exists n in I: n = i or exists m in J: m < n", "g greatest L1 1", "L1 has no key 1");
    rejects("exists n in I: n < i", "g greatest L1 3", "L1 has no key 3");
    rejects("exists n in I: n < i", "g least L1", "takes 1 number(s), but has 0");
    rejects(
        "forall n in I: n < i", "g least L1 1", "L1 is not an existential formula: ∀n ∈ I: n < i");
    rejects("j < i", "g greatest L1 1", "L1 is not an existential formula: j < i");
  }

  @Test
  void aProofListsTheExtremaThatItTakes() {
    String climbs = "i in I; forall n in I: exists m in I: n < m";
    String proof =
        "a forall L2 L1 ; g %s a 2 ; b forall L2 g.1 ; e exists b ; u forall g.3 e.1 ; o or u"
            + " { c chain o e.2 } { c chain o g.2 e.2 }";
    assertEquals(Set.of(Rule.GREATEST), accepts(climbs, proof.formatted("greatest")).axioms());
    rejects(climbs, proof.formatted("least"), "m_e and m_g are not the same term");
    String falls = "i in I; forall n in I: exists m in I: m < n";
    String least =
        "a forall L2 L1 ; g least a 1 ; b forall L2 g.1 ; e exists b ; u forall g.3 e.1 ; o or u { c chain e.2 o } { c chain e.2 g.2 o }";
    assertEquals(Set.of(Rule.LEAST), accepts(falls, least).axioms());
    assertEquals(Set.of(), accepts("i < j; j < i", "c chain L1 L2").axioms());
  }

  @Test
  void cutProvesALemmaAndThenUsesIt() {
    assertEquals(
        List.of(List.of("a ≠ b"), List.of("a = b")), premises("a = b or i < j", "cut L1 2", 2));
    assertEquals(
        List.of(List.of("i < j", "∃x ∈ I: x ∉ J"), List.of("j ≤ i ∨ (∀x ∈ I: x ∈ J)")),
        premises("a = b or i < j; I subset J", "cut L1 L2 -3 1", 2));
    assertEquals(List.of(List.of(), List.of("⊥")), premises("a = b", "cut", 2));
  }

  @Test
  void aLemmaHasNoBoundVariable() {
    rejects("forall n in I: n = i or n = j", "c cut L1 2", "L1 has no part 2");
    rejects("a = b", "c cut L1 0", "L1 has no part 0");
    rejects("a = b", "c cut L1", "takes 1 number(s), but has 0");
    rejects("a != b", "c cut L1 1 ; n clash c", "needs 2 premise(s), but has 1");
    rejects(
        "a != b",
        "c cut L1 1 { s subst c ; n clash L1 } { n clash c }",
        "a and b are not the same term");
  }
}
