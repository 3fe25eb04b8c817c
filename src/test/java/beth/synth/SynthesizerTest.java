package beth.synth;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.kernel.Proof;
import beth.kernel.Rule;
import beth.kernel.Theorem;
import beth.lab.RandomProblems;
import beth.lab.Specimen;
import beth.nrc.Deadline;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import beth.nrc.Value;
import beth.prooffile.ProofFile;
import beth.search.Prover;
import beth.search.Questions;
import beth.search.Rules;
import beth.simplify.Programs;
import beth.syntax.Language;
import beth.syntax.Printer;
import beth.syntax.Source;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SynthesizerTest {
  private static Task task(String nameOrText) {
    Source source =
        nameOrText.contains(" ")
            ? new Source("test", nameOrText)
            : Source.read(Path.of("specs", nameOrText + ".beth"));
    return Specimen.of(source).task();
  }

  private static Verdict answer(String problem) {
    return Synthesizer.answer(task(problem), Options.DEFAULT, Deadline.never());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "spec/group; { (f.1, { g.2 | g <- F, g.1 = f.1 }) | f <- F }; INTUITIONISTIC",
        "spec/lookup; get({ p.2 | p <- Phone, p.1 = who }); INTUITIONISTIC",
        "spec/split-record; (kept: S intersect K, dropped: S minus K); INTUITIONISTIC",
        "views/integrity-check; Used subset Known; INTUITIONISTIC",
        "views/from-union-and-overlap; (Either minus A) union Both; INTUITIONISTIC",
        "order/narrower-range; { v | v <- V, v.total > 500 }; INTUITIONISTIC",
        "var a, b, m : Int assume m in {a, b} and m <= a and m <= b synthesize m from a, b; if a <="
            + " b then a else b; INTUITIONISTIC",
        "classical/two-sets; {W, L}; CLASSICAL",
        "var S : {Int} var u : Unit synthesize u from S; (); INTUITIONISTIC",
        "var S : {Int} synthesize S from S; S; INTUITIONISTIC",
        "var S, T : {Int} assume false synthesize S from T; {}; INTUITIONISTIC",
        "var S : {Int} var n : Int assume 1 < n and n < 3 synthesize n from S; 2; INTUITIONISTIC",
        "var S : {Int} let Q = { x | x <- S, y <- S } let V = Q union S synthesize V from S; S;"
            + " INTUITIONISTIC"
      })
  void programsReadAsAPersonWouldWriteThem(String problem, String program, Logic logic) {
    Verdict.Synthesized found = assertInstanceOf(Verdict.Synthesized.class, answer(problem));
    assertEquals(program, Printer.line(found.program()));
    assertEquals(logic, found.logic());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "refute/flatten-without-key; key G(1)",
        "refute/flatten-with-empty-groups; assume forall r in G: r.2 != {}",
        "refute/lossy-split; key People(id)",
        "refute/join-drops-rows; assume forall a in Emp: exists b in Dept: b.id = a.dept",
        "refute/product-with-empty; assume A != {} assume B != {}",
        "var G : {(Atom, {Atom})} let F = { (g.1, x) | g <- G, x <- g.2 } invert F; key G(1) assume"
            + " forall r in G: r.2 != {}"
      })
  void aSuggestionPastedIntoTheProblemMakesItSolvable(String problem, String suggestion) {
    Verdict.Refuted refuted = assertInstanceOf(Verdict.Refuted.class, answer(problem));
    assertEquals(
        List.of(suggestion),
        refuted.suggestions().stream().map(s -> s.replace('\n', ' ')).toList());
    String text = Printer.problem(task(problem));
    int last = text.stripTrailing().lastIndexOf('\n');
    String repaired =
        text.substring(0, last + 1) + refuted.suggestions().get(0) + text.substring(last);
    assertInstanceOf(Verdict.Synthesized.class, answer(repaired));
  }

  @Test
  void knownTermsAreCombinedWhereOneAloneWouldHaveToBeDivided() {
    for (String text :
        List.of(
            "var n : Number let g = 1.2 * n let v = 0.2 * n invert g, v",
            "var x, y : Number let s = 2 * x + 3 * y + 1 let t = 3 * x + 5 * y invert s, t",
            "var R : {Int} let V = { (3 * r + 1, 7 * r) | r <- R } invert V",
            "var R : {(Number, Number)} let V = { (21 * r.1 + 34 * r.2, 13 * r.1 + 21 * r.2) | r <- R }"
                + " invert V")) {
      Task task = Language.problem(new Source("test", text)).tasks().get(0);
      Verdict verdict = Synthesizer.answer(task, Options.DEFAULT, Deadline.never());
      Verdict.Synthesized found = assertInstanceOf(Verdict.Synthesized.class, verdict, text);
      assertTrue(found.certified() && found.domain().isPresent(), text);
      Expr raw =
          Extractor.program(
              Theorem.of(
                  found.theorem().lowered().orElseThrow(),
                  found.theorem().proofs().stream().map(Proof::derivation).toList(),
                  Deadline.never()),
              Deadline.never());
      assertTrue(
          Synthesizer.proves(
              task.specification(), task.equalsTarget(raw), Options.DEFAULT, Deadline.never()),
          text);
    }
  }

  @Test
  void aJoinOfManyUnionsIsStillCertified() {
    StringBuilder columns = new StringBuilder();
    StringBuilder rows = new StringBuilder("{}");
    for (int i = 1; i <= 8; i++) {
      columns.append(", c").append(i).append(": Atom");
      rows.append(" union { (t.id, %d, t.c%d) | t <- T }".formatted(i, i));
    }
    Verdict verdict =
        answer("var T : {(id: Atom" + columns + ")} key T(id) let L = " + rows + " invert L");
    assertTrue(((Verdict.Synthesized) verdict).certified());
  }

  @Test
  void aLongChaseGivesWayToASmallCounterexample() {
    Verdict verdict =
        answer(
            """
            var E : {(Atom, Atom)}
            def join(A, B) = { (a.1, b.2) | a <- A, b <- B, a.2 = b.1 }
            let P2 = join(E, E)  let P4 = join(P2, P2)  let P6 = join(P4, P2)  let P7 = join(P6, E)
            rewrite P7 using P4, P6
            """);
    assertEquals(2, ((Verdict.Refuted) verdict).counterexample().first().get("E").members().size());
  }

  @Test
  void aContradictionIsNoSuggestion() {
    Verdict verdict =
        answer(
            "var S, T : {Atom} var U : {Int} assume S = {} let V = U let Q = S union T rewrite Q"
                + " using V");
    assertFalse(((Verdict.Refuted) verdict).suggestions().contains("assume S != {}"));
  }

  @Test
  void counterexamplesAreSmallAndPlainlyNamed() {
    Verdict.Refuted refuted = (Verdict.Refuted) answer("order/gap-between-ranges");
    List<String> orders =
        Stream.of(refuted.counterexample().first(), refuted.counterexample().second())
            .map(
                instance ->
                    Printer.value(
                        instance.get("Orders"), task("order/gap-between-ranges").target().type()))
            .sorted()
            .toList();
    assertEquals(List.of("{(id: 1, total: 100)}", "{}"), orders);
  }

  @Test
  void noVerdictRestsOnTheDefaultOfGet() {
    String zero =
        "var S : {Int} let V = get(S) let Q = if exists x in S: S = {x} then get(S) else 0 rewrite"
            + " Q using V";
    Prover.Outcome outcome =
        Questions.of(task(zero)).ask(Set.of(Prover.Engine.values()), Prover.Preference.ANY, 1);
    assertTrue(assertInstanceOf(Prover.Open.class, outcome).unconfirmed());
  }

  @Test
  void aModelThatNeedsAThirdIsNotBlamedOnGet() {
    Verdict verdict = answer("var x, y : Number assume 3 * x = 1 synthesize y from x");
    String reason = assertInstanceOf(Verdict.Unknown.class, verdict).reason();
    assertTrue(reason.contains("a Number that is no decimal") && !reason.contains("get"), reason);
  }

  @Test
  void whenTimeIsUpTheVerdictIsUnknown() {
    Verdict verdict =
        Synthesizer.answer(task("spec/group"), Options.DEFAULT, Deadline.after(Duration.ZERO));
    assertEquals(new Verdict.Unknown("the time limit was reached"), verdict);
  }

  @Test
  void ifTimeRunsOutAfterTheProofTheDomainIsLeftUnsimplified() {
    Task task = task("spec/complement");
    Verdict.Synthesized raw =
        (Verdict.Synthesized) Synthesizer.answer(task, Options.BARE, Deadline.never());
    Deadline past = Deadline.after(Duration.ZERO);
    try (Prover prover = new Prover(past)) {
      Programs programs = new Programs(task, raw.program(), prover, past);
      assertEquals(Optional.empty(), programs.simplify());
      assertTrue(Printer.line(programs.domain().orElseThrow()).startsWith("let Absent = "));
    }
  }

  @Test
  void withoutSimplificationTheExtractedProgramStands() {
    Task task = task("spec/group");
    Verdict.Synthesized raw =
        (Verdict.Synthesized) Synthesizer.answer(task, Options.BARE, Deadline.never());
    assertTrue(raw.certified());
    assertTrue(
        Subexpressions.size(raw.program())
            > Subexpressions.size(((Verdict.Synthesized) answer("spec/group")).program()));
  }

  @Test
  void simplificationKeepsTheMeaningAndIsCertified() {
    Map<Rule, Integer> reached = new EnumMap<>(Rule.class);
    int halved = 0;
    for (int seed = 1_000; seed < 1_120; seed++) {
      Specimen specimen = RandomProblems.of(seed);
      Task task = specimen.task();
      if (!(Questions.of(task).ask(Set.of(Prover.Engine.TABLEAU), Prover.Preference.ANY, 1)
          instanceof Prover.Derived)) {
        continue;
      }
      Verdict.Synthesized raw =
          (Verdict.Synthesized) Synthesizer.answer(task, Options.BARE, Deadline.never());
      if (Subexpressions.size(raw.program()) > 400) {
        continue;
      }
      Verdict.Synthesized found =
          (Verdict.Synthesized)
              Synthesizer.answer(task, Options.DEFAULT.withDomain(false), Deadline.never());
      Source proof = new Source("proof", ProofFile.write(found.theorem(), 1));
      assertEquals(
          found.program(),
          ProofFile.check(List.of(task), proof).program(),
          specimen.source().text());
      for (Map<String, Value> instance : specimen.instances(seed, 10)) {
        assertEquals(
            Evaluator.evaluate(task.target(), instance),
            Evaluator.evaluate(found.program(), instance),
            specimen.source().text());
      }
      halved +=
          2 * Subexpressions.size(found.program()) <= Subexpressions.size(raw.program()) ? 1 : 0;
      Rules.count(found.theorem().proofs().stream().map(Proof::derivation).toList(), reached);
    }
    assertTrue(halved > 30, halved + " programs were halved");
    assertTrue(reached.getOrDefault(Rule.MEMBER_CLASSICAL, 0) >= 4, reached.toString());
    assertTrue(reached.getOrDefault(Rule.CHAIN, 0) >= 2, reached.toString());
  }

  @Test
  void aProblemGetsTheSameTextAloneAndAmongOthers() {
    List<String> problems =
        List.of(
            "invert/regroup", "refute/drill-down", "classical/one-of-two", "refute/lossy-split");
    List<String> alone = problems.stream().map(SynthesizerTest::text).toList();
    for (int run = 0; run < 2; run++) {
      System.gc();
      assertEquals(alone, problems.parallelStream().map(SynthesizerTest::text).toList());
    }
  }

  private static String text(String problem) {
    Verdict verdict = answer(problem);
    return verdict instanceof Verdict.Synthesized found
        ? ProofFile.write(found.theorem(), 1) + found.domain().map(Printer::line)
        : verdict.toString();
  }
}
