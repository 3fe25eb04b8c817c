package beth.syntax;

import static org.junit.jupiter.api.Assertions.assertEquals;

import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.Specification;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the forms for optional values, lists and maps mean, as written and as printed. */
class ContainersTest {
  private static Expr read(String text) {
    return Language.expression(new Source("e", text), Map.of(), null);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '~',
      textBlock =
          """
          null = null @ Bool @ true
          {1, null} @ {Int?} @ {null, 1}
          { x ?? 0.5 | x <- {1, null} } @ {Number} @ {0.5, 1}
          null ?? null ?? 2 + 1 @ Int @ 3
          { y | x <- {1, null}, y <- x } @ {Int} @ {1}
          { (f?: x) | x <- {1, null} } @ {(f?: Int)} @ {(), (f: 1)}
          (f?: null) = (f: 1) or (f?: 1) != (f: 1) @ Bool @ false
          { r.f | r <- {(f?: null), (f: null), (f: 1)} } @ {Int?} @ {null, 1}
          { (g?: r.f) | r <- {(f?: null), (f: null), (f: 1)} } @ {(g?: Int?)} @ {(), (g: null), (g: 1)}
          { (g?: r.f ?? null) | r <- {(f?: null), (f: null), (f: 1)} } @ {(g?: Int)} @ {(), (g: 1)}
          [ x * 2 | x <- [2, 1, 2] ] @ [Int] @ [4, 2, 4]
          [1, 2] = [2, 1] or [1] = [1, 1] @ Bool @ false
          { x | x <- [2, 1, 2], x in [1, 2] } @ {Int} @ {1, 2}
          [[1], [null]] @ [[Int?]] @ [[1], [null]]
          entries(["b", "a"]) @ {(key: Int, value: String)} @ {(key: 0, value: "b"), (key: 1, value: "a")}
          list({(key: 1, value: 5), (key: 0, value: 7)}) @ [Int] @ [7, 5]
          list({(key: 1, value: 5)}) = get({[1], [2]}) @ Bool @ true
          map({(key: "a", value: 1)}) @ {String => Int} @ map({(key: "a", value: 1)})
          """)
  void hasItsTypeAndValue(String text, String type, String value) {
    for (Expr expr : new Expr[] {read(text), read(Printer.line(read(text)))}) {
      assertEquals(type, Printer.type(expr.type()));
      assertEquals(value, Printer.value(Evaluator.evaluate(expr, Map.of()), expr.type()));
    }
  }

  @Test
  void aFilesOwnNamesWin() {
    String text = "type Date = Atom var null : Date def list(x) = {x} let V = list(null)";
    Specification specification = Language.problem(new Source("a.beth", text)).specification();
    assertEquals("{Atom}", Printer.type(specification.typeOf("V")));
  }
}
