package beth.syntax;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class LimitsTest {
  /** Lines in which # counts up from 1, and @ is one less. */
  private static String lines(String pattern, int count) {
    StringBuilder text = new StringBuilder();
    for (int i = 1; i <= count; i++) {
      text.append(pattern.replace("#", "" + i).replace("@", "" + (i - 1))).append('\n');
    }
    return text.toString();
  }

  static Stream<Arguments> excesses() {
    String late =
        "let x0 = get({})\n" + lines("let x# = get({})", 40) + lines("assume x@ = (x#, x#)", 40);
    return Stream.of(
        arguments("nesting (", "let x = " + "(".repeat(100_000)),
        arguments("nesting (", "assume " + "not ".repeat(100_000)),
        arguments("nesting (", "let x = {}" + " union {}".repeat(6_000)),
        arguments("nesting (", "let x = { 1 | " + "y <- {1}, ".repeat(6_000) + "true }"),
        arguments("nesting (", "assume forall " + "y in {1}, ".repeat(6_000) + "z in {1}: true"),
        arguments(
            "nesting (",
            "def f0(x) = x\n" + lines("def f#(x) = f@(x)", 3_000) + "let y = f3000(1)"),
        arguments("the nesting of a type", "var x : " + "{".repeat(300) + "Int" + "}".repeat(300)),
        arguments("the nesting of a type", "let x0 = 1\n" + lines("let x# = {x@}", 300)),
        arguments("the size of a type", "type T0 = Int\n" + lines("type T# = (T@, T@)", 60)),
        arguments("the size of a type", "let x0 = 1\n" + lines("let x# = (x@, x@)", 60)),
        arguments("the size of a type", late),
        arguments("the size of a type", late + late.replace('x', 'y') + "assume x0 = y0"),
        arguments(
            "macro expansion",
            "def f0(x) = x\n" + lines("def f#(x) = f@(f@(x))", 60) + "let y = f60(1)"),
        arguments("numeric literals", "let x = " + "9".repeat(2_000)),
        arguments("statements seen by tasks", lines("var x# : Int synthesize x# from x#", 2_000)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("excesses")
  void refusesByName(String limit, String text) {
    Source source = new Source("a.beth", text);
    String message =
        assertThrows(InputException.class, () -> Language.problem(source)).getMessage();
    assertTrue(message.matches("a.beth:\\d+:\\d+: past the limit on .*"), message);
    assertTrue(message.contains(limit), message);
  }

  @Test
  void readsWhatIsMerelyLarge() {
    String text =
        lines("var x# : Int", 20_000)
            + ("assume " + lines("x# = 1 and", 20_000) + "true\n")
            + ("let deep = " + "(".repeat(4_000) + "1" + ")".repeat(4_000));
    assertEquals(
        20_000, Language.problem(new Source("a.beth", text)).specification().variables().size());
  }
}
