package beth.search;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import beth.kernel.Rule;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.syntax.Language;
import beth.syntax.Source;
import java.util.Objects;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Claims that are true only because finite sets have extrema, and some that look like them. */
class ExtremaClaimsTest {
  private static final String DECLARATIONS =
      """
      function f(Int) : Int
      var I, J, K : {Int}  var N : {Number}  var i : Int  var a : Atom
      var T, U : {(g: Atom, h: Atom, k: Int, v: Number, null: Bool)}
      def tops(S) = { x | x <- S, forall y in S: y <= x }
      def lows(S) = { x | x <- S, forall y in S: x <= y }
      def peaks(R) = { (g: t.g, v: m) | t <- R, m <- tops({ u.v | u <- R, u.g = t.g }) }
      """;

  private static Claims.Result decide(String claim) {
    Specification all =
        Language.problem(new Source("claim", DECLARATIONS + "let Claim = " + claim))
            .specification();
    Expr formula = Objects.requireNonNull(all.definitions().get("Claim"));
    try (Prover prover = new Prover(Deadline.never(), Set.of(Prover.Engine.TABLEAU))) {
      return new Claims(all, prover, Deadline.never()).decide(formula, 4);
    }
  }

  private static Set<Rule> axioms(String claim) {
    return assertInstanceOf(Claims.Holds.class, decide(claim), claim).proof().axioms();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "I != {} implies tops(I) != {}",
        "N != {} implies lows(N) != {}",
        "i in I implies get(tops(I)) >= i",
        "I != {} implies get(lows(I)) <= get(tops(I))",
        "I != {} implies get(tops(I)) in I",
        "(forall x in I: exists y in I: x < y) implies I = {}",
        "tops(tops(I) union tops(J)) = tops(I union J)",
        "lows(lows(I) union lows(J) union lows(K)) = lows(I union J union K)",
        "(exists t in T: t.g = a and not t.null) implies tops({ t.v | t <- T, t.g = a, not t.null }) != {}",
        "T != {} implies tops({ 2 * t.v + t.k | t <- T }) != {}",
        "T != {} implies lows({ f(t.k) | t <- T }) != {}",
        "T != {} implies tops({ if t.null then 0 else t.v | t <- T }) != {}",
        "(exists t in T, u in U: t.g = u.g) implies tops({ u.v | t <- T, u <- U, t.g = u.g }) != {}",
        "(exists t in T, u in U: t.g = u.g) implies tops({ t.v * u.v | t <- T, u <- U, t.g = u.g }) != {}",
        "tops({ p.v | p <- peaks(T) }) = tops({ t.v | t <- T })",
        "{ p.g | p <- peaks(T) } = { t.g | t <- T }",
        "{ p.g | p <- peaks(T), p.v > 5 } = { t.g | t <- T, t.v > 5 }",
        "peaks(peaks(T) union peaks(U)) = peaks(T union U)",
        "peaks({ (g: t.g, v: m) | t <- T, m <- tops({ u.v | u <- T, u.g = t.g, u.h = t.h }) }) = peaks(T)",
        "T != {} implies exists t in T: forall u in T: u.k < t.k or u.k = t.k and u.v <= t.v",
        "T != {} implies exists t in T: forall u in T: u.k < t.k or u.k = t.k and u.v >= t.v",
      })
  void needs(String claim) {
    assertFalse(axioms(claim).isEmpty());
  }

  @Test
  void namesTheRuleThatItUsesAndNoOther() {
    assertEquals(Set.of(Rule.GREATEST), axioms("I != {} implies tops(I) != {}"));
    assertEquals(Set.of(Rule.LEAST), axioms("I != {} implies lows(I) != {}"));
    assertEquals(Set.of(), axioms("forall x in tops(I), y in tops(I): x = y"));
    assertEquals(Set.of(), axioms("tops(I union J) subset tops(I) union tops(J)"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tops(I) != {}",
        "tops(I) = lows(I)",
        "tops(lows(I) union lows(J)) = tops(I union J)",
        "{ p.g | p <- peaks(T), p.v < 5 } = { t.g | t <- T, t.v < 5 }",
      })
  void refutes(String claim) {
    assertInstanceOf(Claims.Fails.class, decide(claim));
  }
}
