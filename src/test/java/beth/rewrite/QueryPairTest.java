package beth.rewrite;

import static org.junit.jupiter.api.Assertions.assertEquals;

import beth.nrc.Deadline;
import beth.nrc.LimitExceeded;
import beth.sql.UnsupportedSql;
import beth.sql.script.ScriptReader;
import beth.synth.Options;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules that apply only to a comparison of two queries. "=" is proved, and "!" is not. */
class QueryPairTest {
  private static final String SCHEMA =
      """
      create table r (a int, b int, c text);
      create view sorted as select a, b from r order by a;
      create table m (d decimal(6, 2));
      create view noise as select a, random() as x from r;
      """;

  /** Its outer joins multiply to more cases than the rules take. */
  private static final String LARGE =
      """
      (select count(*) n from r r1 full join r r2 on r1.a = r2.b full join r r3 on r2.a = r3.b
       full join r r4 on r3.a = r4.b full join r r5 on r4.a = r5.b full join r r6 on r5.a = r6.b
       group by cube (r1.c, r2.c, r3.c, r4.c, r5.c)) t\
      """;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "= select n from LARGE where n > 3; select n from LARGE where 4 <= n",
        "! select n from LARGE where n > 3; select n from LARGE where 3 <= n",
        "= select a from r order by b limit 2; select x.a as z from r x order by x.b limit 2",
        "= select n from (select count(*) n from r group by a) t where n > 0; select count(*) from"
            + " r group by a",
        "= select a, null from r where b is null; select a, b from r where b is null",
        "= select * from r limit 0; select 0 where false",
        "= select t.$f0, EXPR$1 from (select a as $f0, b as EXPR$1 from r) t; select a, b from r",
        "! select a from (select a from r order by a) t limit 1; select a from (select a from r"
            + " order by a desc) t limit 1",
        "! select a from r limit 1; select a from sorted where 1 = 1 limit 1",
        "! select max(a) from (select a from sorted offset 1) t; select max(a) from (select a from"
            + " r offset 1) t",
        "! select a, row_number() over () from sorted; select a, row_number() over () from r",
        "! select sum(a) over (rows 1 preceding) from sorted; select sum(a) over (rows 1 preceding)"
            + " from r",
        "! select distinct on (b) a from sorted; select distinct on (b) a from r",
        "= select a, count(*) over () from sorted; select a, count(*) over () from r",
        "= select a from sorted order by b limit 1; select a from r order by b limit 1",
        "= select a from sorted limit 1; select s.a from sorted s limit 1",
        "= select * from (values) t; select a, b from r where false",
        "= select * from (values) t(x, y) where x > 1; select a, b from r limit 0",
        "= select t.x, count(*) from (values) t group by t.x; select a, b from r where false",
        "= select count(*), sum(t.x) from (values) t; select 0, null",
        "= select r.a, t.x from r left join (values) t on t.y = r.b; select a, null from r",
        "= select * from (select * from (values)) t join r on t.x = r.a; select * from (values)",
        "= select a, b from r union all select * from (values) t; select a, b from r",
        "! select * from r left join (values) t on true; select * from r",
        "! select count(*) from (values) t; select * from (values) t",
        "= select t.EXPR$1 - t.EXPR$0 from (values (1, 3), row(2, 7)) t; values (2), (5)",
        "= select t.EXPR$1 from (select a, max(b) from r group by a) t; select max(b) from r group"
            + " by a",
        "= select single_value(a) from r where b = 1; select (select a from r where b = 1)",
        "! select single_value(a) from r; select (select b from r)",
        "= select a, $SUM0(b) from r group by a; select a, coalesce(sum(b), 0) from r group by a",
        "! select $SUM0(b) from r; select sum(b) from r",
        "= select $cor0.a from r as $cor0; select a from r",
        "= select count(a, b) from r; select count(*) from r where a is not null and b is not null",
        "! select count(a, b) from r; select count(a) from r",
        "= select count(distinct a, b) from r; select count(*) from (select distinct a, b from r"
            + " where a + b is not null) t",
        "= select count(distinct (a, b)) from r; select count(*) from (select distinct a, b from r)"
            + " t",
        "! select count(distinct a, b) from r; select count(distinct (a, b)) from r",
        "= select sum(null), avg(null) from r; select null, null",
        "= select upper(x) from (select 'a' x union select 'b') t; select 'A' union select 'B'",
        "= select upper(substring(x, 1, 2) || substring(x, 3)) u from (select 'table' x union"
            + " select 'row') t where upper(x) = 'ROW'; select 'ROW'",
        "! select upper(x) from (select 'a' x union select 'A') t; select 'A'",
        "= select distinct 1 + (select max(a) from r where b = x.b) from r x order by 1+(SELECT"
            + " max(a) from r where b = x.b); select distinct 1 + (select max(a) from r where b ="
            + " x.b) from r x",
        "= select d from m where round(d) = 1; select d from m where d >= 0.5 and d < 1.5",
        "= select d from m where round(d) = -1; select d from m where d > -1.5 and d <= -0.5",
        "! select d from m where round(d) = -1; select d from m where d >= -1.5 and d < -0.5",
        "= select d from m where round(d, 1) > 0; select d from m where d >= 0.05",
        "= select d from m where round(d, -1) = 0; select d from m where d > -5 and d < 5",
        "= select d from m where trunc(d) = 0; select d from m where d > -1 and d < 1",
        "= select d from m where ceil(d) < 1.5; select d from m where d <= 1",
        "= select d from m where floor(d) >= -1; select d from m where d >= -1",
        "! select trunc(d) from m; select floor(d) from m",
        "! select round(round(d, 1)) from m; select round(d) from m",
        "! select d from m where round(d::float8) = 1; select d from m where d >= 0.5 and d < 1.5",
        "! select a, null from r; select a, b from r",
        "! select c from r where (a is null) = (c is null); select a from r where (a is null) = (c"
            + " is null)",
        "! select a from r limit 3; select a from r order by b limit 3",
        "! select a from r order by b limit 3; select a from r limit 3",
        "! select a from r limit 3; select a from r limit 4",
        "! select a, b from r; select b, a from r",
        "! select a from r; select a, a from r",
        "! select a + 1 from r; select a + 2 from r",
        "! select random() from r; select random() from r",
        "! select x from noise; select x from noise",
        "! select x.a from r x, r y where x.b = 1; select x.a from r x, r y where y.b = 1",
        "! select x.a from r x join r y on x.a = y.b; select x.a from r x left join r y on x.a ="
            + " y.b",
        "! select count(a) from r; select count(distinct a) from r",
        "! select a, b from r group by grouping sets (a, (a, b)); select a, b from r group by"
            + " grouping sets (b, (a, b))",
        "! select sum(a) over (order by b) from r; select sum(a) over (order by b desc) from r",
        "! select a from r union select b from r; select a from r union all select b from r",
        "! select a from r except select b from r; select a from r intersect select b from r",
        "! select (select max(a) from r) from r; select (select min(a) from r) from r",
        "! select n from r x, lateral (select count(*) n from r where a = x.a) t, (select count(*)"
            + " from r) u; select n from r x, lateral (select count(*) n from r where a = x.b) t,"
            + " (select count(*) from r) u",
        "! select * from (select max(a) from (select a from r limit 1) t) x except"
            + " select * from (select max(a) from (select a from r limit 1) t) y;"
            + " select max(a) from (select a from r limit 1) t limit 0"
      })
  void aPairIsProvedOnlyIfItIsTrue(String line) {
    List<RewriteProblem> both =
        RewriteProblem.of(
            ScriptReader.read(SCHEMA + line.substring(2).replace("LARGE", LARGE)),
            RewriteProblem.Settings.DEFAULT);
    boolean proved;
    try (ClaimSearch search = new ClaimSearch(Options.DEFAULT, 1, true, Deadline.never())) {
      proved = new QueryPair(both.get(0), both.get(1)).prove(search, Deadline.never()).isPresent();
    } catch (UnsupportedSql | LimitExceeded refused) {
      proved = false;
    }
    assertEquals(line.startsWith("="), proved, line);
  }
}
