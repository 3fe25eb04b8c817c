package beth.syntax;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import beth.nrc.Deadline;
import beth.nrc.Defaults;
import beth.nrc.Evaluator;
import beth.nrc.Problem;
import beth.nrc.Specification;
import beth.nrc.Type;
import beth.nrc.Value;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LanguageTest {
  private static Problem problem(String text) {
    return Language.problem(new Source("test", text));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "let x = false implies false implies false @ true",
        "let x = true or true and false @ true",
        "let x = 1 - 2 - 3 * -4 + 0.50 @ 11.5",
        "let x = 0.1 + 0.2 = 0.3 and 2.0 = 2 and 3 -1 in {2} @ true",
        "let x = - (a: 2).a * 99999999999999999999 @ -199999999999999999998",
        "let x = {1, 0.5} union {2 * 0.5} @ {0.5, 1}",
        "type Number = String let function = 1 let x = function + 1 @ 2",
        "let x = false implies true iff false @ false",
        "let x = not 1 = 2 and false @ false",
        "let x = {1, 2} minus {1} union {1} @ {1, 2}",
        "let x = {1} union {2} intersect {3} @ {1}",
        "let x = false and exists y in {1}: false or true @ false",
        "let x = {1} union if true then {2} else {3} union {4} @ {1, 2}",
        "let x = ((1, (2, 3)), 4).1.2.2 @ 3",
        "let x = (a: 1, b: 2) = (b: 2, a: 1) @ true",
        "let x = true = {()} and false = {} @ true",
        "let x = flatten({{1}, {2}, {}}) @ {1, 2}",
        "let x = { y | y ← {1, 2, 3} ∖ {3}, y ≥ 2 ∨ {y} ∩ {1} ⊆ ∅ ⇔ ∃z ∈ {y}: true } @ {2}",
        "let x = 99999999999999999999 > -007 @ true",
        "let x = \"\\u0041\\/#\" # a comment @ \"A/#\"",
        "let key = (type: 1, if: 2) let x = { from.if | from <- {key} } @ {2}",
        "let y = 1 def f(a) = (a, y) let x = { f(y) | y <- {2} } @ {(2, 1)}",
        "def f(a, b) = (a, b) let x = let a = 1; let b = 2; f(b, a) @ (2, 1)",
        "def f(s) = { (y, s) | y <- {1} } let x = { f(y) | y <- {2} } @ {{(1, 2)}}",
        "def f(a) = {a} def g(a) = (f(a), f(f(a))) let x = g(1) @ ({1}, {{1}})",
        "let y = 1 def f() = y let x = { (y, y_1, f()) | y <- {2}, y_1 <- {3} } @ {(2, 3, 1)}"
      })
  void means(String text, String value) {
    Specification specification = problem(text).specification();
    Map<String, Value> objects =
        Evaluator.complete(specification, Map.of(), Defaults.PLAIN, Deadline.never()).orElseThrow();
    assertEquals(value, Printer.value(objects.get("x"), specification.typeOf("x")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "let x = {} @ {Atom}",
        "let x = (1 + 2 * 3, 1 + 0.5, if true then {1} else {0.5}) @ (Int, Number, {Number})",
        "function f(Number) : String let x = f(1) @ String",
        "let x = {{}, {(1, {})}, {(2, {\"a\"})}} @ {{(Int, {String})}}",
        "let x = {} var R : {(a: Int)} assume R != x @ {(a: Int)}",
        "let x = { y | y <- {}, y.a.b < 1 } @ {(a: (b: Int))}",
        "var R : {(a: Int, b: Atom)} let x = { y | y <- {}, y.a = 1 } union R @ {(a: Int, b: Atom)}",
        "type T = (Unit, {Unit}) var x : {(T)} @ {(Unit, Bool)}"
      })
  void infers(String text, String type) {
    assertEquals(type, Printer.type(problem(text).specification().typeOf("x")));
  }

  @Test
  void anExpectedTypeSettlesAnEmptySet() {
    Type type = problem("var x : ({Int}, Bool)").specification().typeOf("x");
    assertEquals(type, Language.expression(new Source("test", "({}, {})"), Map.of(), type).type());
  }

  @Test
  void aSliceReportsPlacesInTheWholeSource() {
    Source source = new Source("proof", "program\n  {x}\nqed");
    InputException error =
        assertThrows(
            InputException.class, () -> Language.expression(source, 8, 13, Map.of(), null));
    assertEquals("proof:2:4: unknown name 'x'", error.getMessage());
  }

  @Test
  void aKeyIsAnAssumptionThatKeepsItsText() {
    Specification.Assumption key =
        problem("var a : {(Int, Int, Int)}\nkey a(1, # why\n  3)")
            .specification()
            .assumptions()
            .get(0);
    assertEquals("key a(1, 3)", key.text());
    assertEquals(
        "forall c in a, b in a: c.1 = b.1 and c.3 = b.3 implies c = b",
        Printer.line(key.formula()));
  }

  @Test
  void eachTaskSeesTheStatementsAboveIt() {
    Problem problem =
        problem(
            "var A, B : {Int} synthesize A from B, B assume A = B rewrite B using A var C : Int");
    assertEquals(List.of("B"), problem.tasks().get(0).inputs());
    assertEquals(0, problem.tasks().get(0).specification().assumptions().size());
    assertEquals(1, problem.tasks().get(1).specification().assumptions().size());
    assertEquals(2, problem.tasks().get(1).specification().variables().size());
    assertEquals(3, problem.specification().variables().size());
  }

  @Test
  void invertRecoversTheVariablesThatAreReadAndNotGiven() {
    Problem problem =
        problem(
            """
            var Z, A, Given, Unread : {Int}
            def withZ(s) = s union Z
            let V = A union Given
            let W = withZ(V)
            invert V, Given
            invert W, Given
            """);
    assertEquals(List.of("A"), problem.tasks().get(0).targets());
    assertEquals(List.of("Z", "A"), problem.tasks().get(1).targets());
  }
}
