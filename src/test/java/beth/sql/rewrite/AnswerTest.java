package beth.sql.rewrite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.synth.Options;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Verdicts in the corners of types, duplicates and omissions. Each is also checked on DuckDB. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AnswerTest {
  private static final String VIEW = "; create materialized view ";

  private final Engine engine = new Engine();

  AnswerTest() throws SQLException {}

  @AfterAll
  void close() throws SQLException {
    engine.close();
  }

  private Answer answer(String text, String... kept) throws SQLException {
    return Audit.first(engine, text, Options.DEFAULT, 3, kept);
  }

  private Answer.Rewritten rewritten(String text, String... kept) throws SQLException {
    return assertInstanceOf(Answer.Rewritten.class, answer(text, kept));
  }

  @Test
  void aComparisonMentionsNullOnlyWhereOneCanOccur() throws SQLException {
    String text =
        "create table r (g int, x int)"
            + VIEW
            + "v as select g, min(x) as lo, max(x) as hi from r group by g;"
            + "select g from r group by g having min(x) < max(x)";
    assertEquals("select g\nfrom v\nwhere hi > lo", rewritten(text).sql());
  }

  @Test
  void aSecondUseOfANumberedViewIsNotNamedLikeItsSibling() throws SQLException {
    String text =
        "create table r (a int not null, b int not null)"
            + VIEW
            + "y1 as select a, b from r; select x.a, z.b from r x join r z on x.b = z.a";
    assertTrue(rewritten(text).sql().contains("y1 y1_2"));
  }

  private String reason(String text) throws SQLException {
    return assertInstanceOf(Answer.Unknown.class, answer(text)).verdict().reason();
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
          varchar(1)    | x <= 'a'          | x >= 'b'          | unknown
          smallint      | x <= 32767        | x < 0             | unknown
          """)
  void twoViewsCoverAType(String type, String one, String other, String verdict)
      throws SQLException {
    String views =
        VIEW + "v as select * from r where " + one + VIEW + "w as select * from r where " + other;
    assertEquals(
        verdict,
        Audit.verdict(
            answer("create table r (x " + type + " not null)" + views + "; select x from r")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          select k, a from r                                           | true
          select a from r                                              | false
          select u from r                                              | false
          select u from r where u > 0                                  | true
          select a from r where k = 1                                  | true
          select a from r group by a                                   | true
          select max(a) as m from r group by b                         | false
          select x.k, y.a from r x left join r y on y.k = x.a          | true
          select x.k, y.a from r x join r y on y.b = x.a               | false
          select k from r where a > 0 union all select k from r where a < 0 | true
          select k from r where a > 0 union all select k from r where b < 0 | false
          select a from r except select b from r                       | true
          select k from r except all select b from r                   | true
          select k, a + 1 as n from r                                  | true
          select k / 2 as n from r                                     | false
          select distinct a + b as n from r                            | true
          select * from (select distinct a from r) x full join (select distinct b from r) y on a = b | false
          """)
  void exactOnlyWithoutDuplicates(String query, boolean exact) throws SQLException {
    String schema = "create table r (k int primary key, u int unique, a int, b int)";
    assertEquals(exact, rewritten(schema + VIEW + "v as select * from r; " + query).exact());
  }

  @Test
  void aKeptTableMayBeRead() throws SQLException {
    String text =
        "create table r (k int primary key, a int); create table s (k int, b int)"
            + VIEW
            + "v as select * from s where b > 0; select a, b from r join s using (k) where b > 1";
    assertInstanceOf(Answer.Refuted.class, answer(text));
    assertTrue(rewritten(text, "R").sql().contains(" r"));
  }

  @Test
  void aPlainViewIsNotStored() throws SQLException {
    String text = "create table r (a int); create view p as select * from r";
    assertInstanceOf(Answer.Refuted.class, answer(text + "; select a from p"));
    assertEquals(
        "select distinct a\nfrom v",
        rewritten(text + VIEW + "v as select * from p; select a from r").sql());
  }

  @Test
  void aViewThatIsLeftOutSpoilsOnlyRefutations() throws SQLException {
    String text =
        "create table r (a int, b int)"
            + VIEW
            + "v as select a from r"
            + VIEW
            + "w as select b + 1 as c from r;\n";
    assertEquals("select distinct a\nfrom v", rewritten(text + "select a from r").sql());
    String warning = "test.sql:1:116: the view w is left out: arithmetic is not supported";
    assertEquals(
        warning, SqlFile.of(text + "select 1").inquiries().get(0).warnings().get(0).summary());
    assertTrue(reason(text + "select b from r").endsWith(warning));
    assertEquals(warning, reason(text + "select c from w"));
  }

  @Test
  void aCounterexampleMustPassTheChecksThatAreLeftOut() throws SQLException {
    String rest = VIEW + "v as select a from r; select b from r";
    assertInstanceOf(
        Answer.Refuted.class, answer("create table r (a int, b int, check (a + b > 0))" + rest));
    String determined = "create table r (a int not null, b int not null, check (a + b = 0))";
    assertTrue(reason(determined + rest).endsWith("arithmetic is not supported"));
  }

  @Test
  void aComputedColumnIsRefutedOnlyIfItDiffers() throws SQLException {
    String text =
        "create table r (a int, b int, c text, d date)" + VIEW + "v as select a from r; select ";
    for (String computed : List.of("a + b", "length(c)", "extract(year from d)")) {
      assertInstanceOf(Answer.Refuted.class, answer(text + computed + " from r"));
    }
    assertTrue(reason(text + "a + 0 * coalesce(b, 0) from r").contains("what it computes"));
  }

  @Test
  void aValueThatIsComputedWithKeepsItsType() throws SQLException {
    String text =
        "create table r (a bigint); create table s (c int)"
            + VIEW
            + "v as select c from r join s on a = c; select a * 2000000000 as n from r join s on a = c";
    assertEquals(
        "select distinct cast(c as bigint) * 2000000000 as n\nfrom v", rewritten(text).sql());
  }

  @Test
  void outerJoinsAndExtremaComeBackAsSuch() throws SQLException {
    String text =
        "create table r (a int, b int); create table s (c int, d int)"
            + (VIEW + "v as select * from r" + VIEW + "w as select * from s; ");
    assertEquals(
        "select distinct v.b, w.d\nfrom v\nleft join w on w.c = v.a",
        rewritten(text + "select b, d from r left join s on a = c").sql());
    assertEquals(
        "select a, max(b) as m\nfrom v\ngroup by a",
        rewritten(text + "select a, max(b) as m from r group by a").sql());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          select * from r where a = a | | select * from r | alter table r alter column a set not null;
          select a from r | select a, b from r | select x.b, y.b as c from r x join r y using (a) where x.k <> y.k | alter table r add unique (a);
          select r.* from r join s on a = c | | select * from r where a > 0 | alter table r add foreign key (a) references s (c);
          """)
  void suggestionsAreStatements(String view, String other, String query, String suggestion)
      throws SQLException {
    String text =
        "create table r (k int primary key, a int, b int); create table s (c int primary key)"
            + (VIEW
                + "v as "
                + view
                + (other == null ? "" : VIEW + "w as " + other)
                + "; "
                + query);
    List<String> found =
        assertInstanceOf(Answer.Refuted.class, answer(text)).verdict().suggestions();
    assertTrue(found.contains(suggestion), found.toString());
  }

  @Test
  void valuesOfOtherTypesAreCarriedAlong() throws SQLException {
    String text =
        "create table r (a uuid, b uuid)"
            + VIEW
            + "v as select a from r where a = b; select b from r";
    assertEquals("select distinct a as b\nfrom v", rewritten(text + " where b = a").sql());
    assertInstanceOf(Answer.Refuted.class, answer(text + " where b <> a"));
  }
}
