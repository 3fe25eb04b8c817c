package beth.sql.rewrite;

import static org.junit.jupiter.api.Assertions.assertEquals;

import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.sql.rewrite.encode.Translation;
import beth.sql.rewrite.print.Rewriting;
import beth.syntax.Language;
import beth.syntax.Printer;
import beth.syntax.Source;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The text of a program, without the prover. */
class WritingTest {
  private static final String SCHEMA =
      """
      create table r (a int, b int, n int not null, p decimal(6, 2), d date, f double, t text);
      create table s (c int, m int not null);
      """;

  private static Translation translation(String text, String... kept) {
    return SqlFile.of(text).inquiries(kept).get(0).translation();
  }

  private static String sql(Translation translation, Expr program) {
    return Rewriting.of(translation, program, Deadline.never()).sql(true);
  }

  /** A query over kept tables is its own rewriting. */
  private static String writtenBack(String text, String... kept) {
    Translation translation = translation(text, kept);
    return sql(
        translation,
        Objects.requireNonNull(translation.task().specification().definitions().get("query1")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          a = b                          | a = b
          a is not distinct from b       | a is not distinct from b
          a is not distinct from n       | a = n
          a is distinct from n           | a is distinct from n
          not a < b                      | a >= b
          (a > 1) is not true            | a <= 1 or a is null
          a >= 1 and 3 >= a              | a between 1 and 3
          a < 2.5                        | a <= 2
          p > 9.995                      | p > 9.99
          f < 0.5                        | f < 0.5
          d > date '2024-02-28'          | d > '2024-02-28'
          t in ('it''s', 'a\\')          | t in ('it''s', 'a\\')
          a not in (1, 2)                | a not in (1, 2)
          a not in (1, null)             | false
          a in (1) and b = 2 or n = 3    | (a = 1 and b = 2) or n = 3
          not a in (1) and b = 2         | a <> 1 and b = 2
          n = 3 and a in (1) or b = 2    | (n = 3 and a = 1) or b = 2
          a in (select c from s)         | r.a in (select s.c from s)
          a not in (select c from s)     | r.a not in (select s.c from s)
          n not in (select m from s)     | not exists (select 1 from s where s.m = r.n)
          """)
  void conditions(String written, String expected) {
    String sql = writtenBack(SCHEMA + "select n from r where " + written, "r", "s");
    assertEquals(expected, sql.substring(sql.indexOf("where ") + "where ".length()));
  }

  /** The prover may compare what the query never does, and puts NULL below every value. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          x.a < x.b            | a < b or (b is not null and a is null)
          x.a <= x.b           | a <= b or a is null
          x.n < x.b            | b > n
          x.a < 5              | a < 5 or a is null
          x.a = x.d            | false
          x.d < x.a or x.a = 1 | a = 1
          x.d = 7 or x.a = 1   | a = 1
          x.f > 7 and x.a = 1  | a = 1
          """)
  void conditionsOnCodes(String condition, String expected) {
    Translation translation = translation(SCHEMA + "select n from r where d > d and f > 1", "r");
    Source text = new Source("program", "{ (n: x.n) | x <- r, " + condition + " }");
    String sql = sql(translation, Language.expression(text, translation.task().inputTypes(), null));
    assertEquals(expected, sql.substring(sql.indexOf("where ") + "where ".length()));
  }

  @Test
  void namesKeepTheirSpellingAndQuotes() {
    String text =
        """
        CREATE TABLE shop."Order.Lines" ("Say ""hi\""" INT, Größe int, Index int, public int, `b q` int);
        SELECT "SAY ""HI\""", GRÖßE, index, public, "b q" AS Été FROM "Order.Lines" ORDER BY 2 DESC
        """;
    assertEquals(
        """
        select distinct "Say ""hi\""", Größe, "index", public, "b q" as Été
        from shop."Order.Lines"
        order by Größe desc""",
        writtenBack(text, "Order.Lines"));
    String problem = Printer.problem(translation(text, "Order.Lines").task());
    assertEquals(
        problem, Printer.problem(Language.problem(new Source("printed", problem)).tasks().get(0)));
  }

  @Test
  void theLastSelectListIsCopied() {
    assertEquals(
        """
        select distinct upper(t) || '!' as shout, a * (b + 1) as "a * (b + 1)"
        from r""",
        writtenBack(
            SCHEMA + "select upper(x.t) || '!' shout, a * /* one more */ (b + 1) from r x", "r"));
  }

  @Test
  void aThirdSelectGetsItsTypeFromTheFirst() {
    String text =
        "select a, b, null as c from r union select b, a, null from r union select null, null, c from s";
    assertEquals(
        "select a, b, cast(null as integer) as c",
        writtenBack(SCHEMA + text, "r", "s").lines().findFirst().orElseThrow());
  }
}
