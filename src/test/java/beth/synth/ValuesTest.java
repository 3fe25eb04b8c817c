package beth.synth;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.kernel.Lemma;
import beth.kernel.Theorem;
import beth.lab.Specimen;
import beth.lab.Specs;
import beth.logic.Erasure;
import beth.logic.Opaque;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Problem;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.prooffile.ProofFile;
import beth.refute.Candidates;
import beth.search.Prover;
import beth.simplify.Resugaring;
import beth.syntax.InputException;
import beth.syntax.Language;
import beth.syntax.Printer;
import beth.syntax.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tasks with optional values, lists and maps. */
class ValuesTest {
  private static final String FILLED =
      """
      var R : {(id: Int, a: Int?)}
      let V = { (k: r.id, b: r.a) | r <- R }
      let Q = { (id: r.id, a: r.a ?? 0) | r <- R }
      rewrite Q using V
      """;

  private static Verdict answer(Specimen specimen) {
    return Synthesizer.answer(
        specimen.task(), Options.DEFAULT.withDomain(false), Deadline.after(Duration.ofSeconds(60)));
  }

  private static Theorem theorem(Specimen specimen) {
    return assertInstanceOf(Verdict.Synthesized.class, answer(specimen)).theorem();
  }

  private static String columns(String form, String between) {
    return IntStream.range(0, 40)
        .mapToObj(i -> form.replace("#", "" + i))
        .collect(Collectors.joining(between));
  }

  static List<Path> solvable() throws IOException {
    return Specs.all().stream()
        .filter(
            file ->
                file.startsWith("specs/values")
                    && Specimen.of(Source.read(file)).reference().isPresent())
        .toList();
  }

  @ParameterizedTest
  @MethodSource("solvable")
  void theProgramIsCertifiedAndAsShortAsTheReference(Path file) {
    Specimen specimen = Specimen.of(Source.read(file));
    Expr program = theorem(specimen).certified().orElseThrow();
    assertTrue(
        Subexpressions.size(program) <= Subexpressions.size(specimen.reference().orElseThrow()),
        Printer.line(program));
  }

  @ParameterizedTest
  @ValueSource(strings = {"Int", "Int?"})
  void theFallbacksOfFortyColumnsDoNotMultiply(String type) {
    String text =
        """
        var R : {(live: Bool, %s)}
        let V = { (%s) | r <- R, r.live }
        let Q = { (%s, total: %s) | r <- R, r.live }
        rewrite Q using V
        """
            .formatted(
                columns("f#?: " + type, ", "),
                columns("g#?: r.f#", ", "),
                columns("f#: r.f# ?? 1", ", "),
                columns("(r.f# ?? 0)", " + "));
    assertEquals(
        "{ (%s, total: %s) | v <- V }"
            .formatted(columns("f#: v.g# ?? 1", ", "), columns("(v.g# ?? 0)", " + ")),
        Printer.line(theorem(Specs.parse(text)).certified().orElseThrow()));
  }

  private static String program(String text) {
    return Printer.line(theorem(Specs.parse(text)).certified().orElseThrow());
  }

  @Test
  void theSentinelsOfFortyColumnsNeedOnlyTheTableau() {
    String text =
        "var R : {(%s)} assume forall r in R: %s let V = { (%s) | r <- R } invert V"
            .formatted(
                columns("f#: Int?", ", "),
                columns("r.f# != -1", " and "),
                columns("g#: r.f# ?? -1", ", "));
    Verdict.Synthesized found =
        assertInstanceOf(Verdict.Synthesized.class, answer(Specs.parse(text)));
    assertEquals(Prover.Engine.TABLEAU, found.search());
    assertEquals(
        "{ (%s) | v <- V }".formatted(columns("f#: if v.g# != -1 then v.g# else null", ", ")),
        Printer.line(found.program()));
  }

  @Test
  void fortySentinelsThatBecameNullsAreRestoredOneByOne() {
    String text =
        "var R : {(%s)} let V = { (%s) | r <- R } invert V"
            .formatted(
                columns("f#: String", ", "),
                columns("g#?: if r.f# = \"\" then null else r.f#", ", "));
    assertEquals("{ (%s) | v <- V }".formatted(columns("f#: v.g# ?? \"\"", ", ")), program(text));
  }

  @Test
  void aSingleValueIsRestoredByAFallback() {
    assertEquals("v ?? -1", program("var x : Int let v = if x = -1 then null else x invert v"));
  }

  @Test
  void anOmittedEmptyCollectionIsRestoredByAFallback() {
    String text =
        """
        var R : {(l: [Int], m: {String => Int}, s: {Int})}
        let V = { (l?: if r.l = [] then null else r.l, m?: if entries(r.m) = {} then null else r.m,
                   s?: if r.s = {} then null else r.s) | r <- R }
        invert V
        """;
    assertEquals("{ (l: v.l ?? [], m: v.m ?? map({}), s: v.s ?? {}) | v <- V }", program(text));
  }

  @Test
  void aFallbackServesForBothMissingAndNull() {
    String text =
        """
        var R : {(id: Int, a?: Int?, b?: String?)}
        assume forall r in R, x in r.a: r.id > 0
        let V = { (k: r.id, a?: r.a, b?: r.b) | r <- R }
        let Q = { (id: r.id, a: r.a ?? 1, b: r.b ?? "") | r <- R }
        rewrite Q using V
        """;
    assertEquals("{ (id: v.k, a: v.a ?? 1, b: v.b ?? \"\") | v <- V }", program(text));
  }

  @Test
  void equalityWithAnOptionalValueIsWrittenOnce() {
    Map<String, Type> scope = Map.of("o", Type.optional(Type.AtomType.INT));
    Expr plain =
        Erasure.of(
            Language.expression(new Source("p", "(forall x in o: x = 1) and 1 in o"), scope, null));
    assertEquals("o = 1", Printer.line(Resugaring.of(plain, scope, plain.type())));
  }

  @Test
  void moreConditionsThanSamplesCanJudgeLeaveNoSelfJoin() {
    String text =
        """
        var R : {(id: Int, %s)}
        let V = { (k: r.id, %s) | r <- R }
        let Q = { r.id | r <- R, %s }
        rewrite Q using V
        """
            .formatted(
                columns("f#: Int?", ", "),
                columns("g#: r.f#", ", "),
                columns("r.f# != null", ", "));
    String program = program(text);
    assertEquals(program.indexOf('V'), program.lastIndexOf('V'), program);
  }

  @Test
  void optionalsInSideTablesAndInATotalAreLookedUp() {
    String text =
        """
        var R : {(id: Int, net: Number, tip?: Number, fee: Number?)}
        key R(id)
        let H = { (id: r.id, total: r.net + (r.tip ?? 0) + (r.fee ?? 0)) | r <- R }
        let T = { (id: r.id, tip: x) | r <- R, x <- r.tip }
        let F = { (id: r.id, fee: x) | r <- R, x <- r.fee }
        invert H, T, F
        """;
    String program = program(text);
    assertTrue(
        program.endsWith(
            "(id: h.id, net: h.total - (tip ?? 0) - (fee ?? 0), tip?: tip, fee: fee) | h <- H }"),
        program);
  }

  @Test
  void aFieldThatMayBeMissingOrNullIsChosenUnderItsOwnLabel() {
    String text =
        "var R : {(a?: Int?%s)} let V = { (a: r.a, p: exists x in r.a: true%s) | r <- R } invert V";
    assertEquals(
        "{ if v.p then (a: v.a) else (a?: null) | v <- V }", program(text.formatted("", "")));
    assertEquals(
        "{ (a?: (if v.p then (a: v.a) else (a?: null)).a, b?: (if v.q then (b: v.b) else (b?:"
            + " null)).b) | v <- V }",
        program(text.formatted(", b?: Int?", ", b: r.b, q: exists x in r.b: true")));
  }

  @Test
  void aFallbackThatAFieldMayHoldGetsItsExclusionSuggested() {
    String text =
        """
        var R : {(name: String, nick: String?, age: Int?, until?: Date)}
        let V = { (r.name, r.nick ?? r.name, r.age ?? -1, r.until ?? "9999-12-31") | r <- R }
        invert V
        """;
    assertEquals(
        "assume forall r in R: r.age != -1 and r.nick != r.name and r.until != \"9999-12-31\"",
        assertInstanceOf(Verdict.Refuted.class, answer(Specs.parse(text))).suggestions().get(0));
  }

  @Test
  void anAbstractionCertifiesOnlyItsOwnProgram() {
    Specimen specimen = Specs.parse(FILLED);
    Task task = specimen.task();
    Theorem theorem = theorem(specimen);
    String proof = ProofFile.write(theorem, 1);
    String program = "{ (id: v.k, a: v.b ?? 0) | v <- V }";
    assertTrue(proof.contains("abstract " + program), proof);
    assertEquals(
        program,
        Printer.line(ProofFile.check(specimen.problem(), new Source("p", proof)).program()));
    String other = program.replace("?? 0", "?? 1");
    assertThrows(
        InputException.class,
        () -> ProofFile.check(specimen.problem(), new Source("p", proof.replace(program, other))));
    Theorem rest = Theorem.byProgram(theorem.last(), theorem.equality().orElseThrow());
    Lemma lemma =
        new Lemma.Abstraction(
            task, Language.expression(new Source("p", other), task.inputTypes(), null));
    assertThrows(IllegalArgumentException.class, () -> rest.after(lemma));
  }

  @Test
  void anAbstractionConfusesNoDefaultsAndNoFunctions() {
    for (String more :
        List.of(
            "var A : {Atom} let X = (get(A), get({ r.a | r <- R }))",
            "function `?NULL_NUMBER`() : Atom let X = `?NULL_NUMBER`()")) {
      Task task = Specs.parse(FILLED + more + " rewrite Q using V").task();
      assertThrows(LimitExceeded.class, () -> Opaque.task(task));
    }
  }

  @Test
  void anAbstractionKeepsAMissingFieldApartFromANullOne() {
    Task task =
        Specs.parse("var R : {(a?: Int?)} let V = { (a: r.a, b: r.a ?? 0) | r <- R } invert V")
            .task();
    assertInstanceOf(
        Verdict.Refuted.class, Synthesizer.answer(task, Options.DEFAULT, Deadline.never()));
    Source wrong = new Source("p", "{ if v.b = 0 then (a?: null) else (a: v.a) | v <- V }");
    Expr program = Language.expression(wrong, task.inputTypes(), task.target().type());
    assertThrows(LimitExceeded.class, () -> Opaque.program(task, program));
  }

  @Test
  void aListWithAGapIsNotTheSetThatItWasMadeOf() {
    String text =
        "var S : {(key: Int, value: Int)} let L = list(S) let E = entries(L) let C = E = S"
            + " synthesize C from ()";
    assertInstanceOf(Verdict.Refuted.class, answer(Specs.parse(text)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "def list(s) = s var R : [Int] let V = entries(R) invert V",
        "function list(Int) : Int var R : [Int] assume list(1) = 2 let V = entries(R) invert V",
        "def entries(s) = s var R : {(key: String, value: Int)} key R(key) let V = map(R) invert V",
        "var R : {String => Int} let V = entries(R) invert V def map(s) = s",
        "var null : Int var R : {Int?} assume 0 not in R let V = { r ?? 0 | r <- R } invert V",
        "var R : {Int?} assume 0 not in R let null = { r ?? 0 | r <- R } invert null"
      })
  void aProgramMeansTheSameInAFileThatHasTakenItsWords(String text) {
    Specimen specimen = Specs.parse(text);
    Theorem theorem = theorem(specimen);
    Expr program = theorem.certified().orElseThrow();
    String printed = Printer.line(program, specimen.task().specification().hidden());
    assertTrue(printed.contains("@"), printed);
    Problem pasted = Language.problem(new Source("p", text + " let P = " + printed));
    assertEquals(
        Printer.line(program), Printer.line(pasted.specification().definitions().get("P")));
    Source proof = new Source("p", ProofFile.write(theorem, 1));
    assertEquals(program, ProofFile.check(specimen.problem(), proof).program());
  }

  @Test
  void aSuggestionMarksAWordThatTheFileHasTaken() {
    String text = "var null : Int var R : {(a: Int?)} let V = { r.a ?? 0 | r <- R } invert V";
    assertTrue(
        assertInstanceOf(Verdict.Refuted.class, answer(Specs.parse(text)))
            .suggestions()
            .contains("assume forall r in R: r.a != @null"));
  }

  @Test
  void aKeyInsideASetOfSetsIsWrittenOut() {
    Task task = Specs.parse("var R : {{(id: Int, a: Int?)}} synthesize R from ()").task();
    assertEquals(
        "assume forall r in R, a in r, b in r: a.id = b.id implies a = b",
        Candidates.plausible(task).get(0).text());
  }

  @Test
  void anAnswerThatCannotBeReadAgainIsAFault() {
    Task task =
        Specs.parse("var R : {[Int]} let Q = { entries(l) | l <- R } synthesize Q from ()").task();
    Expr body = task.specification().definitions().get("Q");
    Expr program = new Expr.Let("R", Expr.SetOf.empty(task.specification().typeOf("R")), body);
    assertTrue(Legibility.reason(task, program).orElseThrow().contains("entries needs a list"));
  }

  @Test
  void anOptionalReferenceGetsItsForeignKeySuggested() {
    Verdict verdict = answer(Specs.named("values/dangling-optional-reference"));
    assertEquals(
        "assume forall r in Posts, a in r.user: exists b in Users: b.id = a",
        assertInstanceOf(Verdict.Refuted.class, verdict).suggestions().get(0));
  }
}
