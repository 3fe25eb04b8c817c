package beth.simplify;

import static org.junit.jupiter.api.Assertions.assertEquals;

import beth.lab.RandomInstances;
import beth.logic.Fixture;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.Value;
import beth.syntax.Printer;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SharingTest {
  private static String shared(String program) {
    Fixture fixture = new Fixture("var A, B, C, All : {Int} var R : {(Int, Int)}");
    Expr given = fixture.expression(program);
    Expr named = Sharing.of(given, fixture.specification().variables()::containsKey);
    for (Map<String, Value> instance :
        new RandomInstances(fixture.specification(), Map.of(), 1).take(30)) {
      assertEquals(Evaluator.evaluate(given, instance), Evaluator.evaluate(named, instance));
    }
    return Printer.line(named);
  }

  @Test
  void theLongestRepetitionGetsAFreeName() {
    assertEquals(
        "let All2 = A union B union C; { (x, y) | x <- All2, y <- All2 }",
        shared("{ (x, y) | x <- A union B union C, y <- A union B union C }"));
    assertEquals(
        "let Part = { r.1 | r <- R, r.2 in A }; (Part, Part minus B)",
        shared("({ r.1 | r <- R, r.2 in A }, { s.1 | s <- R, s.2 in A } minus B)"));
  }

  @Test
  void whatReadsARowIsNamedInTheHead() {
    assertEquals(
        "{ let found = get({ r | r <- R, r.1 = a }); (found.2, found.1) | a <- A }",
        shared("{ (get({ r | r <- R, r.1 = a }).2, get({ r | r <- R, r.1 = a }).1) | a <- A }"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(A union B, A union B)",
        "({ { r | r <- R, r.1 = a } | a <- A }, { { r | r <- R, r.1 = a } | a <- B })",
        "(A union B union C, { A union B union C | C <- {All} })"
      })
  void shortOrDifferentlyBoundCopiesStay(String program) {
    assertEquals(program, shared(program));
  }
}
