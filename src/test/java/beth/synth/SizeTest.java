package beth.synth;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.lab.Specimen;
import beth.lab.Specs;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Task;
import beth.refute.Collisions;
import beth.refute.Counterexample;
import beth.search.Prover;
import beth.simplify.Programs;
import beth.syntax.Language;
import beth.syntax.Printer;
import beth.syntax.Source;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Problems of real size get a short, certified program or a small counterexample. */
class SizeTest {
  private static Verdict answer(String problem) {
    Options options = Options.DEFAULT.withDomain(false).withCandidates(task -> List.of());
    return Synthesizer.answer(Specs.parse(problem).task(), options, Deadline.never());
  }

  private static String program(String problem) {
    Verdict.Synthesized found = assertInstanceOf(Verdict.Synthesized.class, answer(problem));
    assertTrue(found.certified());
    return Printer.line(found.program());
  }

  /** The largest number of members in an instance of the counterexample. */
  private static int members(String problem) {
    Counterexample pair = assertInstanceOf(Verdict.Refuted.class, answer(problem)).counterexample();
    return Stream.of(pair.first(), pair.second())
        .mapToInt(side -> side.values().stream().mapToInt(set -> set.members().size()).sum())
        .max()
        .orElseThrow();
  }

  /** A pattern at each number from 1, which it may name as {@code %1$d}. */
  private static String each(int count, String pattern, String separator) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(pattern::formatted)
        .collect(Collectors.joining(separator));
  }

  private static String shards(int count, String row, String query) {
    return "var P : {(src: Atom, dst: Atom, year: Int)} assume forall p in P: p.year >= 1 and p.year <= "
        + count
        + each(count, " let Y%1$d = { " + row + " | p <- P, p.year = %1$d }", "")
        + " let Q = "
        + query
        + " rewrite Q using "
        + each(count, "Y%d", ", ");
  }

  @Test
  void shardsAreReadAsOneUnion() {
    assertEquals(each(40, "Y%d", " union "), program(shards(40, "p", "P")));
    assertEquals(
        "let All = "
            + each(5, "Y%d", " union ")
            + "; { (y.src, z.dst) | y <- All, z <- All, z.src = y.dst }",
        program(
            shards(
                5,
                "(src: p.src, dst: p.dst)",
                "{ (a.src, b.dst) | a <- P, b <- P, b.src = a.dst }")));
  }

  @Test
  void blocksThatDifferInALiteralMerge() {
    String problem = "var R : {(a: Atom, y: Int)} let V = R ";
    assertEquals(
        "{ v | v <- V, v.y = 3 or v.y = 4 }",
        program(
            problem
                + " let Q = { r | r <- R, r.y = 3 } union { r | r <- R, r.y = 4 } rewrite Q using V"));
  }

  @Test
  void dependenciesNeedNotFillTheirTable() {
    String row = "(id: s.id, " + each(6, "c%1$d: s.c%1$d", ", ") + ")";
    StringBuilder problem =
        new StringBuilder("var S : {(id: Atom, " + each(6, "c%d: Atom", ", ") + ")}");
    for (int i = 1; i < 6; i++) {
      problem
          .append(" assume forall s in S, t in S: s.id = t.id implies ")
          .append(row.replace("s.c" + i, "t.c" + i))
          .append(" in S");
    }
    String join =
        program(
            problem
                + each(6, " let V%1$d = { (id: s.id, c: s.c%1$d) | s <- S }", "")
                + " invert "
                + each(6, "V%d", ", "));
    assertEquals(6, join.split("<-", -1).length - 1, join);
  }

  @Test
  void aProgramTooLargeToMultiplyOutIsPrunedInStages() {
    Specimen plans =
        Specs.parse(
            "var B : {Atom} var a, b : Atom var P : {{Atom}} assume P = {B union {a}, B union {b}} synthesize P from B, a, b");
    String deep = each(12, "exists x%1$d in B union {a} union {b}: x%1$d = w or", " ");
    String raw =
        "{ p | p <- {B union {a}} union {B union {b}}, forall w in p: " + deep + " x1 = x12 }";
    Expr program = Language.expression(new Source("raw", raw), plans.task().inputTypes(), null);
    try (Prover prover = new Prover(Deadline.never())) {
      Expr best =
          new Programs(plans.task(), program, prover, Deadline.never())
              .simplify()
              .orElseThrow()
              .program();
      assertEquals("{B union {a}, B union {b}}", Printer.line(best));
    }
  }

  private static String path(int length) {
    String steps =
        IntStream.range(1, length)
            .mapToObj(i -> ", e%d <- E, e%1$d.1 = e%d.2".formatted(i, i - 1))
            .collect(Collectors.joining());
    return " let P%d = { (e0.1, e%d.2) | e0 <- E%s }".formatted(length, length - 1, steps);
  }

  @Test
  void aChaseIsRebuiltFromTwoCopiesOfOnePath() {
    assertTrue(
        members("var E : {(Atom, Atom)}" + path(5) + path(7) + path(8) + " rewrite P8 using P5, P7")
            <= 16);
  }

  @Test
  void samplingFindsTheRowThatEveryProjectionHides() {
    String fields = each(5, "c%1$d: r.c%1$d, ", "");
    StringBuilder problem = new StringBuilder("var R : {(" + each(5, "c%d: Atom", ", ") + ")}");
    for (int i = 1; i <= 5; i++) {
      problem.append(
          " let V%d = { (%sz: ()) | r <- R }"
              .formatted(i, fields.replace("c%d: r.c%1$d, ".formatted(i), "")));
    }
    Task task = Specs.parse(problem + " invert " + each(5, "V%d", ", ")).task();
    assertTrue(new Collisions(task, Deadline.never()).search(2_000_000).isPresent());
  }
}
