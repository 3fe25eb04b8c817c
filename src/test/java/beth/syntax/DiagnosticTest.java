package beth.syntax;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.lab.Dice;
import beth.lab.RandomProblems;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiagnosticTest {
  private static final String FIRST_LINE = "var Posts : {(id: Int, title: String, by: Atom)}\n";

  private static Diagnostic fault(String secondLine) {
    Source source = new Source("a.beth", FIRST_LINE + secondLine);
    return assertThrows(InputException.class, () -> Language.problem(source)).diagnostic();
  }

  @Test
  void reportsEachFaultButNotItsConsequences() {
    String text =
        """
        var A : {id: Int}
        var B : {Int}
        let V = { a.id | a <- A }
        let W = { b.id |
          b <- B }
        let X = let y = B & B;
          let z = y; z
        assume forall b in B: b > 0
        assume V = B
        assume b > 0
        key B(id) 'x'
        invert W
        """;
    InputException fault =
        assertThrows(InputException.class, () -> Language.problem(new Source("a.beth", text)));
    assertEquals(
        List.of(1, 4, 6, 10, 11), fault.diagnostics().stream().map(Diagnostic::line).toList());
  }

  /** Each line has a ^ before the place that its diagnostic must give. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '~',
      textBlock =
          """
          let V = ^Psots @ unknown name 'Psots'; did you mean 'Posts'?
          let V = { p.^titel | p <- Posts } @ did you mean 'title'?
          let V = Posts.^id @ it is a set
          let V = { p | ^p in Posts } @ write '<-' for 'in'
          let V = ^V @ unknown name 'V'
          key Posts(^di) @ no field 'di'
          var x : Int key ^x(a) @ expected a set, but this is Int
          var x : {^string} @ unknown type 'string'; did you mean 'String'?
          var ^Posts : Int @ already declared on line 1
          var ^in : Int @ needs backquotes
          type ^Int = Atom @ already a type
          ^asume true @ did you mean 'assume'?
          assume true^; @ does not end in ';'
          assume ^Posts @ a condition must be Bool
          assume forall p in Posts: p.by = ^"me" @ Atom has no literals
          assume forall p in Posts: ^p.title < "m" @ only numbers, dates and timestamps have an order
          assume 1 in ^Posts @ membership needs {Int}
          assume 1 < 2 ^< 3 @ do not chain
          assume 1 ^== 2 @ one '='
          assume true = ^not true @ needs parentheses
          assume ^1.5.2 = 1 @ at most one point
          let V = 1 + ^"a" @ '+' needs an Int or a Number
          function f(^{Int}) : Int @ a function takes and gives Atom, String, Int, Number, Date or Timestamp
          function f(Int) : Int let V = f(^0.5) @ Int, but this is Number
          function f(Int) : Int let V = ^f(1, 2) @ takes 1 argument, not 2
          function ^Posts() : Int @ already declared on line 1
          assume true ^& true @ write 'and'
          assume forall x in {}: x in ^x @ membership needs {_}
          assume forall x in {}: x.a = ^x @ the other side is _
          let V = {1, ^"a"} @ the members before it are Int, but this is String
          let V = if true then 1 else ^() @ the other branch is Int, but this is Unit
          let V = { x | x <- {}, x.c = 1 } union ^Posts @ the other side is {(c: Int, ...)}
          let V = flatten(^Posts) @ a set of sets
          let V = (a: 1, ^a: 2) @ given twice
          let V = (a: 1, ^2) @ a field and ':'
          let V = {1, 2^ @ '}' to close the '{' of line 2, but found the end
          let V = ^synthesize V from Posts @ expected an expression
          let V = ^"abc @ not closed
          let V = "😀^\\q" @ no JSON escape
          let V = ^`abc @ never closed
          def f(x) = ^f(x) @ cannot call itself
          def f(x) = ^Later var Later : Int @ unknown name 'Later'
          def f(x) = x.^a let V = f(1) @ in the call of 'f' on line 2
          def f(x) = x let V = ^f(1, 2) @ takes 1 argument, not 2
          def f(x, ^x) = x @ already declared
          let V = ^flaten({}) @ did you mean 'flatten'?
          synthesize Posts ^using Posts @ expected 'from'
          rewrite Posts using ^Post @ did you mean 'Posts'?
          ^invert Posts @ nothing to recover
          var x : {^id: Int} @ a record goes in parentheses
          var x : {^String: Int} @ a map is written {String => T}
          var x : {^Int => Int} @ the keys of a map are String
          var x : ^List<Int> @ write [T]
          var x : Int^[] @ a list's type is [T]
          let V = { ^{id: p.id} | p <- Posts } @ a record goes in parentheses
          let V = { p ^for p in Posts } @ written { e | x <- S, condition }
          let V = { (^id = p.id) | p <- Posts } @ write ':' for '='
          let V = ^count(Posts) @ only SQL problems have aggregates
          assume forall p in Posts^. p.id > 0 @ write ':' for '.'
          assume exists p in Posts^. (p.id > 0) @ write ':' for '.'
          assume true ^-> false @ write 'implies'
          assume 1 < 2 ^=> false @ write 'implies'
          assume 1 < 2 ^<=> false @ write 'iff'
          ^-- all posts @ a comment starts with '#'
          ^V = Posts @ a definition starts with 'let'
          ^V : Int @ a declaration starts with 'var'
          key Posts^.id @ as in key R(id)
          let V = ^select id from Posts @ SQL goes in a .sql file
          let V = { p.id ^: p <- Posts } @ write '|' for ':'
          let V = { p^["id"] | p <- Posts } @ a field is read as e.name
          assume 1 in ^(1, 2) @ a set goes in braces
          assume ^for all p in Posts: true @ write 'forall x in S: condition'
          assume exists p ^<- Posts: true @ a quantifier ranges with 'in'
          assume ^True @ write 'true'
          var x : Int? assume x = ^None @ write null
          assume true ^|| false @ write 'or'
          var x : Int? let V = ^x + 1 @ it may be null
          var x : Int? assume ^x < 1 @ it may be null
          var x : (a: Int)? let V = x.^a @ it may be null
          var x : Int? let V = x ?? ^"a" @ the value before '??' is Int
          var d : Date assume d < ^"2023-02-29" @ this is no Date
          var d : Date var t : Timestamp assume d < ^t @ the other side is Date
          var d : Date let V = ^d + 1 @ needs an Int or a Number
          var m : {String => Int} let V = { x | x <- ^m } @ entries(e)
          var l : [Int] let V = [ x | x <- l^, x > 0 ] @ keeps every position
          let V = [ p | p <- ^Posts ] @ which has no order
          let V = list(^Posts) @ list needs {(key: Int, value: _)}
          """)
  void namesThePlaceAndTheCause(String marked, String cause) {
    String line = marked.replace("^", "");
    Diagnostic fault = fault(line);
    assertTrue(fault.message().contains(cause), fault.message());
    assertEquals(
        List.of(2, marked.codePointCount(0, marked.indexOf('^')) + 1, line),
        List.of(fault.line(), fault.column(), fault.sourceLine()));
  }

  @Test
  void showsTheSourceLine() {
    assertEquals(
        """
        a.beth:2:9: unknown name 'Post'; did you mean 'Posts'?
          2 | let V = Post
            |         ^^^^\
        """,
        fault("let V =\tPost").render());
  }

  @Test
  void cutsALongLineAroundThePlace() {
    List<String> lines =
        fault("let V = {" + "1, ".repeat(500) + "oops" + ", 1".repeat(500) + "}")
            .render()
            .lines()
            .toList();
    assertTrue(lines.get(1).length() < 130);
    assertEquals(lines.get(1).indexOf("oops"), lines.get(2).indexOf('^'));
  }

  @Test
  void damagedProblemsFailOnlyWithDiagnostics() {
    Dice dice = new Dice(1);
    int refused = 0;
    for (int seed = 0; seed < 100; seed++) {
      String text = Printer.problem(RandomProblems.of(seed).task());
      for (int round = 0; round < 50; round++) {
        int cut = dice.between(0, text.length() - 8);
        int copy = dice.between(0, text.length() - 8);
        String damaged =
            text.substring(0, cut)
                + text.substring(copy, copy + dice.between(0, 8))
                + text.substring(cut + dice.between(0, 8));
        try {
          Language.problem(new Source("a.beth", damaged));
        } catch (InputException e) {
          assertTrue(e.diagnostic().render().contains("^"), damaged);
          refused++;
        }
      }
    }
    assertTrue(refused > 2_500);
  }
}
