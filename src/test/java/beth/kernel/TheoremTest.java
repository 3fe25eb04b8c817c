package beth.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import beth.logic.Lowering;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Specification;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.search.Claims;
import beth.search.Prover;
import beth.syntax.Language;
import beth.syntax.Printer;
import beth.syntax.Source;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** What the kernel lets theorems and lemmas be made from. The proofs come from the search. */
class TheoremTest {
  private static final String LETS =
      """
      var R, S : {(Atom, Int)}
      assume R subset S
      let V = { (r.2, r.1) | r <- R }
      let W = R intersect S
      assume W != {}
      let Q = { w.1 | w <- W }
      """;

  private static final Task TASK = task(LETS + "rewrite Q using V");
  private static final String SWAPPED = "{ (v.2, v.1) | v <- V }";

  private static Task task(String text) {
    return Language.problem(new Source("test", text)).tasks().get(0);
  }

  private static Expr expression(Specification specification, String text) {
    Map<String, Type> scope = new HashMap<>(specification.variables());
    specification.definitions().forEach((name, value) -> scope.put(name, value.type()));
    return Language.expression(new Source("test", text), scope, null);
  }

  private static Consequence follows(Specification specification, String claim) {
    return follows(specification, expression(specification, claim));
  }

  private static Consequence follows(Specification specification, Expr claim) {
    try (Prover prover = Prover.modest(Deadline.never(), 1)) {
      Claims.Result result = new Claims(specification, prover, Deadline.never()).decide(claim, 1);
      return assertInstanceOf(Claims.Holds.class, result).consequence();
    }
  }

  private static Theorem determined(Task task) {
    Lowering.Determinacy lowered = Lowering.determinacy(task, Deadline.never());
    try (Prover prover = Prover.modest(Deadline.never(), 1)) {
      Prover.Question question =
          new Prover.Question(lowered.leaves(), lowered.denial(), model -> true);
      Prover.Outcome outcome = prover.decide(question, Prover.Preference.INTUITIONISTIC_FIRST, 1);
      return Theorem.of(
          lowered, assertInstanceOf(Prover.Derived.class, outcome).derivations(), Deadline.never());
    }
  }

  private static Theorem recovered(Task task, String... objects) {
    return determined(Lemma.Recovery.goal(task, List.of(objects)));
  }

  private static String text(Theorem theorem) {
    return Printer.line(theorem.certified().orElseThrow());
  }

  private static void refused(String cause, Executable step) {
    String message =
        String.valueOf(assertThrows(IllegalArgumentException.class, step).getMessage());
    assertTrue(message.contains(cause), message);
  }

  @Test
  void aTheoremHasAProofForEachLeaf() {
    Theorem theorem = determined(TASK);
    assertEquals(1, theorem.proofs().size());
    assertEquals(TASK, theorem.lowered().orElseThrow().task());
    assertEquals(Optional.empty(), theorem.certified());
    assertFalse(theorem.classical());
    refused(
        "each leaf",
        () -> Theorem.of(theorem.lowered().orElseThrow(), List.of(), Deadline.never()));
  }

  @Test
  void aProgramIsEquatedWithThisTargetOverTheseInputs() {
    Specification given = TASK.specification();
    Theorem bare = determined(TASK);
    Consequence right = follows(given, "Q = { v.2 | v <- V }");
    assertEquals("{ v.2 | v <- V }", text(bare.withProgram(right)));
    assertEquals(Optional.of(right), bare.withProgram(right).equality());
    assertFalse(bare.withProgram(right).classical());
    assertTrue(Theorem.byProgram(TASK, right).classical());
    refused("more than the inputs", () -> bare.withProgram(follows(given, "Q = { r.1 | r <- R }")));
    refused("not an equation", () -> bare.withProgram(follows(given, "Q subset { v.2 | v <- V }")));
    refused("not an equation", () -> bare.withProgram(follows(given, "W = " + SWAPPED)));
    refused("not an equation", () -> bare.withProgram(follows(given, "true")));
    Specification stronger = task(LETS + "assume R = {} rewrite Q using V").specification();
    refused(
        "another specification", () -> bare.withProgram(follows(stronger, "Q = { v.2 | v <- V }")));
  }

  @Test
  void aRecoveryBecomesALet() {
    Theorem part = recovered(TASK, "W");
    Lemma lemma =
        new Lemma.Recovery(TASK, part.withProgram(follows(TASK.specification(), "W = " + SWAPPED)));
    Theorem whole = Theorem.byDefinition(lemma.rest()).after(lemma);
    assertEquals("let W = " + SWAPPED + "; { w.1 | w <- W }", text(whole));
    assertEquals(TASK, whole.task());
    assertEquals(List.of("V", "W"), whole.last().inputs());
    assertEquals(2, whole.parts().size());
    assertFalse(whole.classical());
    assertEquals(
        Optional.empty(),
        Theorem.byDefinition(lemma.rest()).after(new Lemma.Recovery(TASK, part)).certified());
  }

  @Test
  void onlyTheRecoveredObjectsThatAreReadAreBound() {
    Consequence both =
        follows(TASK.specification(), "(R: R, W: W) = (R: %1$s, W: %1$s)".formatted(SWAPPED));
    Lemma lemma = new Lemma.Recovery(TASK, recovered(TASK, "R", "W").withProgram(both));
    assertEquals(
        "let W = " + SWAPPED + "; { w.1 | w <- W }",
        text(Theorem.byDefinition(lemma.rest()).after(lemma)));
    Consequence direct = follows(TASK.specification(), "Q = { v.2 | v <- V }");
    Lemma unproved = new Lemma.Recovery(TASK, recovered(TASK, "W"));
    assertEquals(
        "{ v.2 | v <- V }", text(Theorem.byProgram(unproved.rest(), direct).after(unproved)));
  }

  @Test
  void aRecoveryIsOfNewObjectsFromTheSameInputs() {
    refused("once", () -> Lemma.Recovery.goal(TASK, List.of()));
    refused("once", () -> Lemma.Recovery.goal(TASK, List.of("R", "R")));
    refused("no input", () -> Lemma.Recovery.goal(TASK, List.of("V")));
    Task richer = task(LETS + "rewrite Q using V, R");
    refused("from these inputs", () -> new Lemma.Recovery(TASK, recovered(richer, "W")));
    Lemma first = new Lemma.Recovery(TASK, recovered(TASK, "W"));
    Theorem indirect = Theorem.byDefinition(first.rest()).after(first);
    refused("directly", () -> new Lemma.Recovery(TASK, indirect));
    refused("another task", () -> determined(TASK).after(first));
  }

  @Test
  void aDefinitionSettlesOnlyWhatIsMadeOfInputs() {
    refused("also reads", () -> Theorem.byDefinition(TASK));
    refused("also reads R", () -> Theorem.byDefinition(task(LETS + "synthesize R from V")));
    assertEquals("V", text(Theorem.byDefinition(task(LETS + "synthesize V from V"))));
  }

  @Test
  void aNewLetHasANewNameAndReadsWhatExists() {
    Expr value = expression(TASK.specification(), "R union W");
    Lemma first = new Lemma.Definition(TASK, "X", value);
    assertEquals(value, first.rest().specification().definitions().get("X"));
    Expr later = expression(first.rest().specification(), "X");
    Lemma second = new Lemma.Definition(first.rest(), "Y", later);
    assertEquals(
        List.of(first, second), determined(second.rest()).after(List.of(first, second)).lemmas());
    refused("is taken", () -> new Lemma.Definition(TASK, "S", value));
    refused("is taken", () -> new Lemma.Definition(TASK, "Q", value));
    refused("does not exist", () -> new Lemma.Definition(TASK, "X", later));
  }

  @Test
  void aRedefinitionRestsOnlyOnWhatComesBefore() {
    Specification before = Lemma.Redefinition.before(TASK.specification(), "W");
    assertEquals(List.of("V", "W"), List.copyOf(before.definitions().keySet()));
    assertEquals(1, before.assumptions().size());
    Specification after =
        new Lemma.Redefinition(TASK, "W", follows(before, "W = R")).rest().specification();
    assertEquals(expression(before, "R"), after.definitions().get("W"));
    assertEquals(List.of("V", "W", "Q"), List.copyOf(after.definitions().keySet()));
    assertEquals(
        Set.of("V"), Lemma.Redefinition.before(TASK.specification(), "V").definitions().keySet());
    refused("only a let", () -> Lemma.Redefinition.before(TASK.specification(), "R"));
    refused("earlier objects", () -> new Lemma.Redefinition(TASK, "W", follows(before, "W = W")));
    refused(
        "another specification",
        () -> new Lemma.Redefinition(TASK, "W", follows(TASK.specification(), "W = R")));
  }

  @Test
  void aRedefinitionKeepsTheType() {
    Task task = task("var i : Int var x : Number assume x = i let N = x synthesize N from i");
    refused(
        "another type",
        () -> new Lemma.Redefinition(task, "N", follows(task.specification(), "N = i")));
  }

  @Test
  void theLogicAndTheAxiomsOfLemmasCount() {
    Task cases =
        task(
            """
            var a : Atom  var Z : {{Atom}}
            assume {} in Z and {a} in Z and forall s in Z: s subset {a}
            synthesize a from a
            """);
    Lemma lemma = new Lemma.Recovery(cases, recovered(cases, "Z"));
    assertTrue(determined(lemma.rest()).after(lemma).classical());
    Task top =
        task("var N : {Int} let Has = exists n in N: forall m in N: m <= n synthesize Has from N");
    Consequence some = follows(top.specification(), "Has = (N != {})");
    Lemma shorter = new Lemma.Redefinition(top, "Has", some);
    assertEquals(Set.of(), determined(top).axioms());
    assertEquals(Set.of(Rule.GREATEST), Theorem.byProgram(top, some).axioms());
    assertEquals(
        Set.of(Rule.GREATEST), Theorem.byDefinition(shorter.rest()).after(shorter).axioms());
  }

  @Test
  void aRecoveredObjectKeepsAFittingType() {
    Task wider = task("var i : Int var x : Number assume x = i let Q = i + 1 synthesize Q from x");
    assertTrue(unfit(wider, "i", "i = x").contains("an Int of i as a Number"));

    String narrower = "var i : Int var x : Number var S : {Number} assume x = i ";
    Task plain = task(narrower + "let Q = x + 1 synthesize Q from i");
    assertEquals("let x = i; x + 1", text(recovering(plain, "x", "x = i")));
    Task getting = task(narrower + "let Q = get({ x | s <- S }) synthesize Q from i, S");
    assertTrue(unfit(getting, "x", "x = i").contains("what get returns"));
    Task alike =
        task(
            "var i, j : Int var S : {Int} assume j = i let Q = get({ j | s <- S }) synthesize Q"
                + " from i, S");
    assertEquals("let j = i; get({ j | s <- S })", text(recovering(alike, "j", "j = i")));
  }

  private static Lemma recovery(Task task, String object, String equation) {
    return new Lemma.Recovery(
        task,
        Theorem.byProgram(
            Lemma.Recovery.goal(task, List.of(object)), follows(task.specification(), equation)));
  }

  private static Theorem recovering(Task task, String object, String equation) {
    Lemma lemma = recovery(task, object, equation);
    return Theorem.byDefinition(lemma.rest()).after(lemma);
  }

  private static String unfit(Task task, String object, String equation) {
    Theorem theorem = recovering(task, object, equation);
    return String.valueOf(assertThrows(LimitExceeded.class, theorem::certified).getMessage());
  }

  @Test
  void aLaterRecoveryIsBoundInsideAnEarlierOne() {
    Task task =
        task("var a, b, c : Int assume b = a + 1 and c = b + 1 let Q = c + c synthesize Q from a");
    Lemma first = recovery(task, "b", "b = a + 1");
    Lemma second = recovery(first.rest(), "c", "c = b + 1");
    Lemma named = new Lemma.Definition(second.rest(), "X", expression(task.specification(), "a"));
    assertEquals(
        "let b = a + 1; let c = b + 1; c + c",
        text(Theorem.byDefinition(named.rest()).after(List.of(first, second, named))));
  }

  @Test
  void anInputStandsForItselfEvenIfItHasADefinition() {
    Task task = task(LETS + "synthesize W from W");
    assertEquals(
        "W",
        Printer.line(Theorem.byDefinition(task).program(part -> fail("nothing is extracted"))));
  }

  @Test
  void theAxiomsOfAProofOfDeterminacyCount() {
    Task task =
        task(
            "var N : {Int} var b : Bool assume b = (exists n in N: forall m in N: m <= n) assume N"
                + " != {} var a : Atom synthesize b from a");
    Lemma named = new Lemma.Definition(task, "X", expression(task.specification(), "a"));
    assertEquals(Set.of(Rule.GREATEST), determined(named.rest()).after(named).axioms());
  }

  @Test
  void aDefinitionSettlesSeveralTargets() {
    Task both = new Task(TASK.specification(), List.of("V", "W"), List.of("V", "W"));
    assertEquals("(V: V, W: W)", text(Theorem.byDefinition(both)));
  }

  @Test
  void anAbstractionIsOfTheVeryProgramThatWasProved() {
    Task task = task("var a, b : Int? assume b = a let Q = b ?? 0 synthesize Q from a");
    Lemma.Abstraction lemma =
        new Lemma.Abstraction(task, expression(task.specification(), "a ?? 0"));
    Task rest = lemma.rest();
    Expr claim = new Expr.Comparison(Expr.Relation.EQUAL, rest.target(), lemma.restated());
    Theorem proved = Theorem.byProgram(rest, follows(rest.specification(), claim));
    assertEquals("a ?? 0", text(proved.after(lemma)));

    String cause = "not the one that was proved";
    refused(
        cause,
        () ->
            proved.after(new Lemma.Abstraction(task, expression(task.specification(), "a ?? 1"))));
    refused(cause, () -> determined(rest).after(lemma));
    Lemma named = new Lemma.Definition(rest, "X", rest.target());
    Theorem indirect =
        Theorem.byProgram(named.rest(), follows(named.rest().specification(), claim));
    refused(cause, () -> indirect.after(named).after(lemma));
  }
}
