package beth.rewrite.refute;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.nrc.Deadline;
import beth.rewrite.task.RewriteTask;
import beth.sql.Plan;
import beth.sql.SqlDialect;
import beth.sql.script.ScriptQuery;
import beth.sql.script.ScriptReader;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SqlRefuterTest {
  private static final String T = "create table t (a int, b int); create table s (c int);\n";
  private static final String V = T + "create materialized view v as ";

  private static RewriteTask task(String script) {
    return RefutationCases.task(script, SqlDialect.PORTABLE);
  }

  @Test
  void showsBothDatabasesAndTheirStatements() {
    DatabasePair pair =
        RefutationCases.refute(task(V + "select distinct a from t; select count(*) as n from t"));
    assertEquals(
        """
        These two databases have the same views, and the query tells them apart.
        Rows marked * are on one side only. Whatever is not shown is empty.

        First database
          t
              a | b
              1 | null
            * 1 | null
          the query returns
              n
            * 2

        Second database
          t
              a | b
              1 | null
          the query returns
              n
            * 1

        In both
          v
              a
              1

        -- first database
        insert into t (a, b) values (1, null), (1, null);

        -- second database
        insert into t (a, b) values (1, null);\
        """,
        pair.text());
    assertEquals(
        "{first={t=[{a=1, b=null}, {a=1, b=null}], s=[]}, second={t=[{a=1, b=null}], s=[]}}",
        pair.json().toString());
  }

  @Test
  void duplicatesCountOnlyIfAskedFor() {
    String script = V + "select distinct a from t; select a from t";
    assertEquals(Optional.empty(), RefutationCases.refute(task(script), 3));
    assertFalse(RefutationCases.refute(task("-- exact\n" + script)).differsAsSet());
  }

  @Test
  void viewsMustAgreeOnTheirDuplicates() {
    assertEquals(
        Optional.empty(),
        RefutationCases.refute(task(V + "select a from t; select count(*) from t"), 3));
  }

  @Test
  void showsOnlyTheSettingsThatMatter() {
    String claim =
        RefutationCases.refute(
                task(V + "select a from t where a < 500; select a from t where a < $1"))
            .claim();
    assertTrue(claim.matches(".* apart\\. Here \\$1 is (50[1-9]|1000)\\."), claim);
    claim =
        RefutationCases.refute(
                task(
                    "create table e (d date not null); create materialized view v as select d from"
                        + " e where d > current_date; select d from e"))
            .claim();
    assertTrue(claim.contains("Here now() is '20"), claim);
  }

  @Test
  void setsTheTimeZoneIfItMatters() {
    DatabasePair pair =
        RefutationCases.refute(
            task(
                "create table e (d timestamptz not null); create materialized view v as select"
                    + " count(*) from e; select count(*) from e where d >= '2024-03-01'"));
    assertEquals(Map.of("timezone", "UTC"), pair.settings());
    assertEquals("set timezone = 'UTC';", pair.first().inserts().get(0));
  }

  @Test
  void dropsAConstraintThatIsNotValidOnlyIfItMust() {
    String script = V + "select a from t where a > 5; alter table t add check (a > 5) not valid;";
    String drop = "alter table t drop constraint if exists t_a_check";
    assertTrue(
        RefutationCases.refute(task(script + "select a from t where a < 9")).text().contains(drop));
    assertFalse(
        RefutationCases.refute(task(script + "select b from t where a < 9")).text().contains(drop));
  }

  @Test
  void theClockIsTheSameForViewsAndQuery() {
    String select = "select d from e where d > current_date;";
    assertEquals(
        Optional.empty(),
        RefutationCases.refute(
            task("create table e (d date); create materialized view v as " + select + select), 3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          create materialized view w as select * from t tablesample system (5); select b from t | the view w is left out
          alter table t add exclude using gist (a with =); select b from t                       | a constraint on t is left out
          alter table t add check (mystery(a, b) > 0); select b from t        | mystery
          create materialized view w as select mystery(b) as m from t; select b from t where b > 0 | mystery
          select a from t where mystery(b) > 0 and b > 0                                         | mystery
          create materialized view w as select b + random() as r from t; select b from t         | random
          alter table t add g geometry not null; select b from t                                 | geometry
          """)
  void whatIsNotUnderstoodStandsInTheWay(String rest, String reason) {
    SqlRefuter refuter = new SqlRefuter(task(V + "select a from t;" + rest), Deadline.never());
    IntStream.range(0, 3)
        .forEach(
            round -> assertEquals(Optional.empty(), refuter.search(round).map(DatabasePair::text)));
    assertTrue(refuter.obstacle().orElse("").contains(reason), refuter.obstacle().toString());
  }

  @Test
  void whatIsNotUnderstoodElsewhereDoesNoHarm() {
    String others =
        "create materialized view w as select * from s tablesample system (5); alter table s add"
            + " exclude using gist (c with =);";
    DatabasePair pair =
        RefutationCases.refute(
            task(V + "select a, mystery(a) as m from t;" + others + "select b from t"));
    assertEquals(1, pair.first().rows().size());
  }

  @Test
  void everyViewOfALargeCatalogAgrees() {
    StringBuilder script = new StringBuilder(T);
    IntStream.range(0, 200)
        .forEach(
            i ->
                script.append(
                    "create materialized view v%d as select a, count(*) as n from t where b > %d group by a;"
                        .formatted(i, i)));
    RewriteTask task = task(script + "select sum(b) from t where b > 5");
    DatabasePair pair = RefutationCases.refute(task);
    assertTrue(pair.refutes(task));
    assertTrue(pair.text().lines().count() < 80, pair.text());
  }

  @Test
  void heedsItsDeadline() {
    SqlRefuter refuter =
        new SqlRefuter(task(V + "select a from t; select a from t"), Deadline.after(Duration.ZERO));
    assertThrows(Deadline.Expired.class, () -> refuter.search(40));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          select a, b from t where b = b                         | select a, b from t                       | alter table t alter column b set not null;
          select a, b from t join s on a = c group by a, b       | select a, b from t where a > 0           | alter table s add unique (c); alter table t add foreign key (a) references s (c);
          select a, sum(b) as b from t group by a                | select avg(b) from t                     | add `count(b)` to `v`
          select a, max(b) as b from t group by a                | select a, avg(b) from t group by a       | add `count(b)` and `sum(b)` to `v`
          select count(*) as n from t                            | select a, count(*) from t group by a     | group `v` by `a` too
          select a from t                                        | select a from t where b > 1              | add `b` to `v`
          select a from t group by a having count(*) > 2         | select a from t group by a               | remove the `having` from `v`
          select a, b from t where b > 2 and a > 0               | select b from t where a > 1              | remove the condition `b > 2` from `v`
          select a, sum(b) as b from t group by a                | select sum(b) from t join s on a = c     | `--keep s`
          """)
  void offersARemedy(String view, String query, String remedy) {
    RewriteTask task = task(V + view + ";" + query);
    List<String> found =
        RemedyCandidates.of(task, RefutationCases.refute(task), Deadline.never()).stream()
            .flatMap(kind -> kind)
            .map(Remedy::text)
            .toList();
    assertTrue(found.contains(remedy), found.toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          select a, count(*) from t group by a                 | select a, sum(n) from v group by a                | SAME_BAG
          select avg(b) from t                                 | select sum(total) / sum(m) from v                 | SAME_BAG
          select a from t                                      | select a from v                                   | SAME_SET
          select count(*) from t                               | select sum(n) from v                              | DIFFERENT
          select avg(b) from t                                 | select sum(total) / sum(n) from v                 | DIFFERENT
          select a, avg(b) from t group by a                   | select a, 1.0 * coalesce(total, 0) / m from v     | DIFFERENT
          select a from t group by a having sum(b) > 7000      | select a from v where total >= 7000               | DIFFERENT
          """)
  void samplesSiftGuesses(String query, String guess, SampleDatabases.Agreement expected) {
    String view = "select a, count(*) as n, count(b) as m, sum(b) as total from t group by a;";
    List<ScriptQuery> queries = ScriptReader.read(V + view + query + ";" + guess).queries();
    RewriteTask task =
        new RewriteTask(queries.get(0).catalog(), queries.get(0).plan(), List.of(), true, Map.of());
    assertEquals(expected, new SampleDatabases(task).compare(queries.get(1).plan()));
  }

  @Test
  void findsADatabaseOnWhichTwoQueriesDiffer() {
    List<ScriptQuery> queries =
        ScriptReader.read(
                T
                    + "select a from t where not exists (select from s where c = a); select a from"
                    + " t where a not in (select c from s)")
            .queries();
    Plan first = queries.get(0).plan();
    PlanDifference found =
        PlanDifference.search(
                queries.get(0).catalog(), first, queries.get(1).plan(), 1, Deadline.never())
            .orElseThrow();
    assertEquals(2, found.database().rows().size());
    assertTrue(found.text().contains("the second query returns no rows"), found.text());
    assertEquals(
        Optional.empty(),
        PlanDifference.search(queries.get(0).catalog(), first, first, 1, Deadline.never()));
  }
}
