package beth.rewrite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.nrc.Deadline;
import beth.rewrite.certify.SqlTheorem;
import beth.sql.SqlDialect;
import beth.sql.script.ScriptReader;
import beth.sql.script.SqlScript;
import beth.syntax.Source;
import beth.synth.Options;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Verdicts on the problems in specs, and in the corners of types, duplicates and omissions. */
class RewriterTest {
  private static final String VIEW = "; create materialized view ";

  static List<RewriteProblem> problems(String text, boolean exact, String... kept) {
    return RewriteProblem.of(
        ScriptReader.read(text), new RewriteProblem.Settings(List.of(kept), exact, Map.of()));
  }

  static SqlVerdict answer(RewriteProblem problem) {
    return Rewriter.answer(problem, Options.DEFAULT, Deadline.after(Duration.ofMinutes(2)));
  }

  private static SqlVerdict answer(String text, String... kept) {
    return answer(problems(text, false, kept).get(0));
  }

  private static SqlTheorem rewritten(String text, String... kept) {
    return assertInstanceOf(SqlVerdict.Rewritten.class, answer(text, kept)).theorem();
  }

  private static String word(SqlVerdict verdict) {
    return verdict instanceof SqlVerdict.Rewritten
        ? "synthesized"
        : verdict instanceof SqlVerdict.Refuted ? "refuted" : verdict.toString();
  }

  private static List<String> notes(String text, String key) {
    return Pattern.compile("(?m)^-- " + key + ": (.*)")
        .matcher(text)
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  static List<Path> specs() throws IOException {
    try (Stream<Path> all = Files.walk(Path.of("specs"))) {
      return all.filter(path -> path.toString().endsWith(".sql") && !path.startsWith("specs/undo"))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("specs")
  void eachSpecGetsItsVerdictAndItsProofChecks(Path path) throws IOException {
    String text = Files.readString(path);
    String[] kept =
        notes(text, "keep").stream()
            .flatMap(line -> Stream.of(line.split("\\W+")))
            .toArray(String[]::new);
    List<RewriteProblem> problems =
        problems(text, path.startsWith("specs/bags") || path.startsWith("specs/traps"), kept);
    List<String> found = new ArrayList<>();
    for (RewriteProblem problem : problems) {
      SqlVerdict verdict = answer(problem);
      found.add(word(verdict));
      if (verdict instanceof SqlVerdict.Rewritten rewritten) {
        Source proof = new Source("a.proof", SqlProofFile.write(rewritten.theorem(), found.size()));
        assertEquals(
            rewritten.theorem().sql(), SqlProofFile.check(problems, proof).theorem().sql());
      }
    }
    assertEquals(notes(text, "expect"), found);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          int           | x <= 5            | x >= 6            | synthesized
          int           | x < 5.5           | x > 5.5           | synthesized
          int           | x < 5             | x > 5             | refuted
          decimal(6, 1) | x <= 5            | x >= 6            | refuted
          decimal(6, 1) | x <= 5.04         | x >= 5.06         | synthesized
          numeric       | x <= 5.001        | x > 5.001         | synthesized
          numeric       | x <= 5            | x >= 5.01         | refuted
          double        | x <= 0.1          | x >= 0.1000001    | refuted
          date          | x <= '2024-02-29' | x >= '2024-03-01' | synthesized
          date          | x <= '2024-02-28' | x >= '2024-03-01' | refuted
          timestamp     | x <= '2024-02-29' | x >= '2024-03-01' | refuted
          time          | x < '12:00'       | x >= '12:00:00'   | synthesized
          boolean       | x                 | not x             | synthesized
          boolean       | x = true          | x is not false    | refuted
          varchar(5)    | x = 'a'           | x = 'b'           | refuted
          varchar(5)    | x < 'm'           | x >= 'm'          | synthesized
          varchar(5)    | x <= 'a'          | x >= 'b'          | refuted
          """)
  void twoViewsCoverAType(String type, String one, String other, String verdict) {
    String views =
        VIEW + "v as select * from r where " + one + VIEW + "w as select * from r where " + other;
    assertEquals(
        verdict,
        word(answer("create table r (x " + type + " not null)" + views + "; select x from r")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          select k, a from r                  | true
          select a from r                     | true
          select b from r                     | false
          select distinct b from r            | true
          select b from r group by b          | true
          select max(b) from r                | true
          """)
  void aRewritingIsExactWhereTheViewsAllow(String query, boolean exact) {
    String schema =
        "create table r (k int primary key, a int, b int)"
            + VIEW
            + "v as select k, a from r"
            + VIEW
            + "w as select distinct b from r; ";
    assertEquals(exact, rewritten(schema + query).exact());
    assertEquals(
        exact ? "synthesized" : "refuted", word(answer(problems(schema + query, true).get(0))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          select a, b from r                                      | select b, a + 1 as n from r where a > 1             | select b, a + 1 as n from v where a > 1
          select a, min(b) as lo, max(b) as hi from r group by a  | select a from r group by a having min(b) < max(b)   | select a from v where lo < hi
          select a, b, count(*) as n from r group by a, b         | select a, count(*) as n from r group by a           | select a, sum(n) as n from v group by a
          select a, max(b) as m from r group by a                 | select distinct a from r where b > 10               | select a from v where m > 10
          """)
  void aRewritingIsWhatAPersonWouldWrite(String view, String query, String expected) {
    assertEquals(
        expected,
        rewritten("create table r (a int, b int)" + VIEW + "v as " + view + "; " + query)
            .sql()
            .replaceAll("\\s+", " "));
  }

  @Test
  void countedRowsAreRepeatedOnlyIfDuplicatesAreAskedFor() {
    String text =
        "create table r (a int, b int)"
            + VIEW
            + "v as select a, count(*) as n from r group by a; select a from r";
    assertEquals("select a\nfrom v", rewritten(text).sql());
    SqlTheorem exact =
        assertInstanceOf(SqlVerdict.Rewritten.class, answer(problems(text, true).get(0))).theorem();
    assertEquals("select v.a\nfrom v\ncross join generate_series(1, v.n) t", exact.sql());
  }

  @Test
  void aKeptTableMayBeRead() {
    String text =
        "create table r (k int primary key, a int); create table s (k int, b int)"
            + VIEW
            + "v as select * from s where b > 0; select a, b from r join s using (k) where b > 1";
    assertInstanceOf(SqlVerdict.Refuted.class, answer(text));
    assertTrue(rewritten(text, "R").sql().matches("(?s).*\\br\\b.*"));
    assertFalse(rewritten(text, "*").sql().matches("(?s).*\\bs\\b.*"));
  }

  @Test
  void aPlainViewIsNotStored() {
    String text = "create table r (a int); create view p as select * from r";
    assertInstanceOf(SqlVerdict.Refuted.class, answer(text + "; select a from p"));
    assertEquals(
        "select a\nfrom v", rewritten(text + VIEW + "v as select * from p; select a from r").sql());
  }

  @Test
  void aVolatileColumnCostsOnlyWhatReadsIt() {
    String text = "create table r (a int, b int)" + VIEW + "v as select a, random() as c from r; ";
    assertEquals("select a\nfrom v", rewritten(text + "select a from r").sql());
    String reason =
        assertInstanceOf(SqlVerdict.Unknown.class, answer(text + "select a, random() from r"))
            .reason();
    assertTrue(reason.contains("random"), reason);
  }

  @Test
  void aCheckWithArithmeticIsAssumed() {
    String rest = VIEW + "v as select a from r; select b from r";
    assertInstanceOf(
        SqlVerdict.Refuted.class,
        answer("create table r (a int, b int, check (a + b > 0))" + rest));
    assertTrue(
        rewritten("create table r (a int not null, b int not null, check (a + b = 0))" + rest)
            .sql()
            .contains("a"));
  }

  @Test
  void aValueThatIsComputedWithKeepsItsType() {
    String text =
        "create table r (a bigint); create table s (c int)"
            + VIEW
            + "v as select c from r join s on a = c; select a * 2000000000 as n from r join s on a"
            + " = c";
    assertEquals("select cast(c as bigint) * 2000000000 as n\nfrom v", rewritten(text).sql());
  }

  @Test
  void addingFloatsInAnotherOrderDrawsAWarning() {
    String text =
        "create table r (a int, b int, f double precision)"
            + VIEW
            + "v as select a, b, sum(f) as s from r group by a, b; ";
    assertTrue(
        rewritten(text + "select a, sum(f) from r group by a")
            .caveats()
            .toString()
            .contains("another order"));
    assertEquals(Set.of(), rewritten(text + "select distinct a from r").caveats());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          select * from r where a = a | | select * from r | alter table r alter column a set not null;
          select distinct a from r | select distinct a, b from r | select x.b, y.b as c from r x join r y using (a) where x.k <> y.k | alter table r add unique (a);
          select r.* from r join s on a = c | | select * from r where a > 0 | alter table r add foreign key (a) references s (c);
          select a, sum(b) as total from r group by a | | select a, avg(b) from r group by a | count(b)
          select a, count(*) as n from r group by a | | select b, count(*) from r group by b | too
          select * from r | | select k from r join s on a = c | --keep s
          """)
  void aRefutationComesWithAProvedRemedy(
      String view, String other, String query, String suggestion) {
    String text =
        "create table r (k int primary key, a int, b int); create table s (c int primary key)"
            + VIEW
            + "v as "
            + view
            + (other == null ? "" : VIEW + "w as " + other)
            + "; "
            + query;
    List<String> found = assertInstanceOf(SqlVerdict.Refuted.class, answer(text)).advice();
    assertTrue(found.stream().anyMatch(remedy -> remedy.contains(suggestion)), found.toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          select k, a / 3 as x from t              | select a / 3 * 3 from t                     | false
          select k, a / 3 as x from t              | select sum(a / 3) from t                    | false
          select k, avg(a) as x from t group by k  | select avg(a) * 1000 from t group by k      | false
          select k, avg(a) as x from t group by k  | select avg(a) from t group by k             | true
          select k, sum(a) as s, count(a) as n from t group by k | select avg(a) from t          | true
          """)
  void aQuotientThatMysqlHasStoredIsOnlyShown(String view, String query, boolean rewritten) {
    SqlScript script =
        ScriptReader.read(
            "create table t (k int, a int)" + VIEW + "v as " + view + "; " + query,
            SqlDialect.MYSQL);
    RewriteProblem problem = RewriteProblem.of(script, RewriteProblem.Settings.DEFAULT).get(0);
    SqlVerdict verdict =
        Rewriter.answer(
            problem,
            Options.DEFAULT,
            Deadline.after(rewritten ? Duration.ofMinutes(2) : Duration.ofSeconds(1)));
    assertEquals(rewritten, verdict instanceof SqlVerdict.Rewritten, verdict.toString());
  }

  @Test
  void aRewritingThatIsNotExactRepeatsNoRow() {
    String text =
        "create table r (a int, b int, c int)"
            + VIEW
            + "v as select distinct a, b from r; select a from r";
    assertEquals("select distinct a\nfrom v", rewritten(text).sql());
  }

  @ParameterizedTest
  @CsvSource({
    "POSTGRES,int",
    "POSTGRES,float8",
    "DUCKDB,bigint",
    "DUCKDB,double",
    "DUCKDB,decimal",
    "SQLITE,int",
    "SQLITE,real",
    "MYSQL,double"
  })
  void anAverageRollsUpInEveryDialect(SqlDialect dialect, String type) {
    SqlScript script =
        ScriptReader.read(
            "create table t (k int, a "
                + type
                + ")"
                + VIEW
                + "v as select k, sum(a) as s, count(a) as n from t group by k; select avg(a) from"
                + " t",
            dialect);
    assertEquals(
        "synthesized",
        word(
            Rewriter.answer(
                RewriteProblem.of(script, RewriteProblem.Settings.DEFAULT).get(0),
                Options.DEFAULT,
                Deadline.after(Duration.ofSeconds(30)))));
  }
}
