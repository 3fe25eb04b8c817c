package beth.syntax;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.lab.RandomProblems;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.nrc.Value;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PrinterTest {
  private static final Specification OBJECTS =
      problem("var p, q, r : Bool  var A, B, C : {Int}  var R : {(Int, (Int, Int))}");

  private static Specification problem(String text) {
    return Language.problem(new Source("test", text)).specification();
  }

  private static Expr parse(String text) {
    return Language.expression(new Source("test", text), OBJECTS.variables(), null);
  }

  @Test
  void randomExpressionsParseAgainWithTheSameMeaning() {
    for (int seed = 0; seed < 3_000; seed++) {
      AwkwardExpressions random = new AwkwardExpressions(seed);
      Type type = seed % 2 == 0 ? Type.SetType.BOOL : random.type(2);
      Expr expr = random.of(type, Map.of(), 4);
      String line = Printer.line(expr);
      Value value = Evaluator.evaluate(expr, Map.of());
      assertEquals(1, line.lines().count(), line);
      for (String text : List.of(line, Printer.pretty(expr, 40))) {
        Expr again = Language.expression(new Source("seed " + seed, text), Map.of(), type);
        assertEquals(value, Evaluator.evaluate(again, Map.of()), text);
        assertEquals(line, Printer.line(again));
      }
      Source shown = new Source("seed " + seed, Printer.value(value, type));
      assertEquals(value, Evaluator.evaluate(Language.expression(shown, Map.of(), type), Map.of()));
      assertEquals(type, problem("var x : " + Printer.type(type)).typeOf("x"));
    }
  }

  @Test
  void randomProblemsParseAgain() {
    for (int seed = 0; seed < 100; seed++) {
      Task task = RandomProblems.of(seed).task();
      String text = Printer.problem(task);
      Task again = Language.problem(new Source("seed " + seed, text)).tasks().get(0);
      assertEquals(task.inputTypes(), again.inputTypes(), text);
      assertEquals(task.target(), again.target(), text);
      assertEquals(text, Printer.problem(again));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "p implies q implies r",
        "(p implies q) implies r",
        "(p or q) and not (q and r)",
        "(exists x in A: p) and forall x in A, y in B: exists z in C: q",
        "not (exists x in A: p) or q",
        "(if p then A else B) union if q then B else C",
        "A minus (B minus C)",
        "(A minus B) union B intersect C",
        "(not p) = (A subset B)",
        "{ x.2.1 | x <- R, exists y in A: y < -1, z <- B }",
        "(let x = (1: 2); x).1",
        "(in: 1, `a b`: \"\\n\\u00a0é\")",
        "{ `get` | `get` <- A, `a``b` <- B }"
      })
  void keepsTheParenthesesThatMatter(String text) {
    assertEquals(text, Printer.line(parse(text)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "(p and (q and r)) or (p) @ p and q and r or p",
        "A union (B union C) @ A union B union C",
        "p and (forall x in A: (forall y in B: (x = y))) @ p and forall x in A, y in B: x = y",
        "(2: 5, 1: 6) @ (6, 5)",
        "∀x ∈ A: x ∉ B ∪ ∅ ⇒ ¬(x ≠ 1 ∧ x ≤ 2) @ forall x in A: x not in B union {} implies not (x != 1 and x <= 2)"
      })
  void dropsTheOthers(String written, String printed) {
    assertEquals(printed, Printer.line(parse(written)));
  }

  @Test
  void laysOutNestedComprehensions() {
    String text =
        """
        { (id: a,
           rows:
             { (first: row.2.1, second: row.2.2)
             | row <- R, row.1 = a })
        | a <- A, a in B, a not in C,
          b <- B, a < b, b not in A minus C }""";
    assertEquals(text, Printer.pretty(parse(text), 46));
  }

  @Test
  void deepNestingKeepsTheTextLinear() {
    Expr deep = parse("{ x | x <- ".repeat(1_000) + "A" + " }".repeat(1_000));
    assertTrue(Printer.pretty(deep).length() < 15 * Printer.line(deep).length());
  }

  @Test
  void aTaskWithNoStatementOfItsOwnGetsADefinedTarget() {
    Task task = new Task(problem("var Target, b : Int"), List.of(), List.of("Target", "b"));
    String text = Printer.problem(task);
    assertTrue(text.endsWith("let Target' = (Target: Target, b: b)\nsynthesize Target' from ()\n"));
    assertEquals(List.of(), Language.problem(new Source("test", text)).tasks().get(0).inputs());
  }
}
