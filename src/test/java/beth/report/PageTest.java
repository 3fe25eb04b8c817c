package beth.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.nrc.Deadline;
import beth.nrc.Task;
import beth.rewrite.RewriteProblem;
import beth.rewrite.Rewriter;
import beth.rewrite.SqlVerdict;
import beth.sql.script.ScriptReader;
import beth.syntax.Language;
import beth.syntax.Source;
import beth.synth.Options;
import beth.synth.Review;
import beth.synth.Synthesizer;
import beth.synth.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PageTest {
  private static final String MARKUP = "</pre><u class=\"user\">&amp;";

  /** Markup stands in a name, a field, a literal and a comment. */
  private static final String LOSSY =
      """
      # </pre><u>
      var `<u>R` : {(`<u>k`: String, v: Int)}
      assume exists r in `<u>R`: r.`<u>k` = "<u>"
      let `<u>V` = { r.`<u>k` | r <- `<u>R` }
      """;

  private static Card.Heading heading(String file, String target, String verdict) {
    return new Card.Heading(file, target, verdict, Duration.ofMillis(5), List.of(), List.of());
  }

  private static Card card(String file, String problem, Options options) {
    Task task = Language.problem(new Source(file, problem)).tasks().get(0);
    Verdict verdict = Synthesizer.answer(task, options, Deadline.never());
    String word = verdict.getClass().getSimpleName().toLowerCase(Locale.ROOT);
    return Card.of(
        heading(file, task.name(), word), problem, task, new Review(verdict, List.of(), List.of()));
  }

  private static Card spec(String file) {
    return card(file, Source.read(Path.of(file)).text(), Options.DEFAULT);
  }

  private static Card sql(String verdict, String script) {
    RewriteProblem query =
        RewriteProblem.of(ScriptReader.read(script), RewriteProblem.Settings.DEFAULT).get(0);
    SqlVerdict answer = Rewriter.answer(query, Options.DEFAULT, Deadline.never());
    Card.Heading heading = heading("a.sql", query.name(), verdict);
    if (answer instanceof SqlVerdict.Unknown unknown) {
      return Card.unknown(heading, script, unknown.reason());
    }
    return answer instanceof SqlVerdict.Rewritten found
        ? Card.of(heading, script, found)
        : Card.of(heading, script, (SqlVerdict.Refuted) answer);
  }

  private static long count(String text, String part) {
    return Pattern.compile(Pattern.quote(part)).matcher(text).results().count();
  }

  @Test
  void aReaderFiltersChoosesAndFolds(@TempDir Path folder)
      throws IOException, InterruptedException {
    Page page = new Page();
    page.add(spec("specs/spec/group.beth"));
    page.add(spec("specs/refute/flatten-without-key.beth"));
    page.add(card(MARKUP, LOSSY + "invert `<u>V`", Options.DEFAULT));
    page.add(card("b.beth", LOSSY + "rewrite `<u>V` using `<u>R`", Options.DEFAULT));
    String unfit = MARKUP + "\0\uD800";
    page.add(
        Card.failed(
            new Card.Heading("c.beth", "", "error", Duration.ZERO, List.of(unfit), List.of()),
            unfit));
    Files.writeString(folder.resolve("report.html"), page.html());
    Path reader =
        Files.copy(Path.of("src/test/resources/report-reader.html"), folder.resolve("reader.html"));
    String seen = Chromium.dump(reader).replaceAll("(?s).*<output>(.*)</output>.*", "$1");
    assertEquals(
        """
        at first: 5 tasks; rows 1 2 3 4 5; card 1
        steps on the screen: 0
        sides: L solid, R dashed; colours differ
        folded: fewer steps; unfolded: all steps
        refuted: 2 of 5 tasks; rows 2 3; card 1
        and by text: 1 of 5 tasks; rows 2; card 1
        chosen: 1 of 5 tasks; rows 2; card 2
        instances: side by side; marks ≠
        elements made of the user's text: 0; its name is shown whole
        copied: key G(1)
        clipped at 390 px: nothing
        loaded: 0
        """,
        seen);
  }

  @Test
  void onlyRowsThatOneInstanceLacksAreMarked() {
    String body =
        card(
                "a.beth",
                """
                var R : {Int}  var Kept : {Int}
                assume 1 in R and R subset {1, 2} and Kept = {7}
                synthesize R from Kept
                """,
                Options.BARE)
            .body();
    assertEquals(1, count(body, "class=\"lonely\""));
    assertEquals(1, count(body, "<tr class=\"lonely\"><td>≠</td><td>2</td></tr>"));
    assertEquals(2, count(body, "<tr><td></td><td>1</td></tr>"));
    assertEquals(2, count(body, "<tr><td></td><td>7</td></tr>"));
  }

  @Test
  void sqlIsAnsweredInSql() {
    String schema =
        """
        create table t (a int not null, "<u>" int);
        create materialized view v as select a from t;
        """;
    Card rewritten = sql("synthesized", schema + "select distinct a from t where a < 3;");
    assertTrue(rewritten.gist().matches("(?i)select .* from v.*"), rewritten.gist());
    assertTrue(rewritten.proof().contains("qed"));
    String refuted = sql("refuted", schema + "select * from t;").body();
    assertTrue(refuted.contains("<th>a</th><th>&lt;u&gt;</th>"), refuted);
    assertTrue(refuted.contains("view, the same") && refuted.contains("table, differs"), refuted);
    assertFalse((refuted + rewritten.body() + rewritten.proof()).contains("<u>"));
  }

  @Test
  void aLongProofIsCutAndSaysSo() {
    String views =
        IntStream.range(0, 300)
            .mapToObj("let V%d = { x | x <- R, x = %<d }\n"::formatted)
            .collect(Collectors.joining());
    String names =
        IntStream.range(0, 300).mapToObj("V%d"::formatted).collect(Collectors.joining(", "));
    String problem = "var R : {Int} assume forall x in R: 0 <= x and x < 300\n" + views;
    String proof = card("a.beth", problem + "invert " + names, Options.BARE).proof();
    assertTrue(proof.contains("Only the first 400 steps are shown"));
    assertTrue(proof.contains("Not shown: "));
    assertTrue(count(proof, "class=\"step\"") <= ProofTree.MOST_STEPS + 1);
    assertEquals(count(proof, "<details"), count(proof, "</details>"));
  }

  @Test
  void aFullPageDropsProofsFirstAndNeverRows() {
    Card card = spec("specs/spec/group.beth");
    Page page = new Page(card.body().length() + card.proof().length());
    IntStream.range(0, 500).forEach(i -> page.add(card));
    String html = page.html();
    assertEquals(500, count(html, "<tr data-verdict"));
    assertEquals(1, count(html, "<details class=\"proof\""));
    assertEquals(499, count(html, "no room for this task's proof"));
    long programs = count(html, "<pre class=\"program\"");
    assertTrue(programs > 1);
    assertEquals(500 - programs, count(html, "no room for this task's details"));
  }
}
