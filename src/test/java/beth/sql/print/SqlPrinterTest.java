package beth.sql.print;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import beth.sql.Catalog;
import beth.sql.SqlDialect;
import beth.sql.UnsupportedSql;
import beth.sql.script.ScriptQuery;
import beth.sql.script.ScriptReader;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is printed for a query. That it keeps its meaning on the engines is tested elsewhere. */
class SqlPrinterTest {
  private static final String TABLES =
      """
      create table shop (id int primary key, city varchar(20), opened date);
      create table sale (shop int, qty int not null, price decimal(8, 2), sold timestamp);
      """;

  private static String print(String sql, SqlDialect written) {
    ScriptQuery query = ScriptReader.read(TABLES + sql).queries().get(0);
    return SqlPrinter.query(
        query.plan(), new Catalog(written, query.catalog().relations(), List.of(), List.of()));
  }

  private static String line(String text) {
    return text.replaceAll("\\s+", " ").replace("( ", "(").replace(" )", ")");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "select distinct shop, qty + 1 as more from sale where price > 9",
        "select (qty + 1) * 2 as a, qty - (shop - 1) as b, qty * 2 + 1 as c, -(-qty) as d from sale",
        "select qty from sale where (qty = 1 or price > 2) and shop is not null",
        "select qty from sale where qty between 1 and 5 and shop not in (1, 2)",
        "select id from shop where city in ('a', 'o''k') and opened >= '2024-01-01'",
        "select id from shop where city not like 'a%'",
        "select case when qty > 1 then price else 0 end as p from sale",
        "select coalesce(price, 0) as p, cast(qty as numeric) / 2 as half from sale",
        "select qty / 2.0 as half, qty * price as total from sale",
        "select shop, count(*), sum(qty) filter (where price > 1) as n from sale group by shop having count(*) > 1",
        "select date_trunc('month', sold) as m, count(distinct shop) from sale group by date_trunc('month', sold)",
        "select extract(year from opened) as y, opened + interval '1 day' as next from shop",
        "select shop, qty, grouping(qty) as g from sale group by rollup (shop, qty)",
        "select shop, qty from sale group by cube (shop, qty)",
        "select shop, qty from sale group by grouping sets ((shop), (qty))",
        "select shop, rank() over (order by sum(qty) desc) as r from sale group by shop",
        "select shop, sum(qty) as n from sale group by shop order by n desc, shop nulls first limit 3 offset 1",
        "select s.city, sa.qty from shop s left join sale sa on s.id = sa.shop and sa.qty > 1",
        "select s.id from shop s where not exists (select 1 from sale sa where sa.shop = s.id)",
        "select id from shop where id not in (select shop from sale)",
        "select id from shop where id > all (select qty from sale)",
        "select id from shop union all select shop from sale except select qty from sale order by id",
        "select id from shop union select price from sale",
        "select max(n) from (select count(*) as n from sale group by shop) t",
        "select id as \"order\", city as \"Two Words\" from shop"
      })
  void aQueryAsPeopleWriteItComesBackUnchanged(String sql) {
    assertEquals(sql, line(print(sql, SqlDialect.PORTABLE)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      select x from (select qty + 1 as x, shop from sale where qty > 0) t where shop = 1 | select qty + 1 as x from sale where qty > 0 and shop = 1
      select * from (select shop, sum(qty) as n from sale group by shop) t where n > 1 | select shop, sum(qty) as n from sale group by shop having sum(qty) > 1
      with big as (select * from sale where qty > 9) select count(*) from big | select count(*) from sale where qty > 9
      select distinct * from (select id from shop union all select shop from sale) t | select id from shop union select shop from sale
      select city from shop, sale where id = shop and qty > 1 | select s.city from shop s join sale sa on s.id = sa.shop where sa.qty > 1
      select qty from sale right join shop on id = shop | select sa.qty from shop s left join sale sa on s.id = sa.shop
      select x.qty as qty from sale x where (((x.qty) > (1))) | select qty from sale where qty > 1
      select n + n as m from (select (select max(qty) from sale) as n from shop) t | select n + n as m from (select (select max(qty) from sale) as n from shop) t
      select qty::text as t from sale where not qty < 1 | select cast(qty as text) as t from sale where qty >= 1
      select qty from (select qty from sale order by qty limit 2) t where qty > 1 | select qty from (select qty from sale order by qty limit 2) t where qty > 1
      """)
  void blocksAreMergedWhereThatKeepsTheMeaning(String sql, String wanted) {
    assertEquals(wanted, line(print(sql, SqlDialect.PORTABLE)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      DUCKDB | select qty from sale order by qty desc | select qty from sale order by qty desc nulls first
      SQLITE | select qty from sale order by qty offset 2 | select qty from sale order by qty nulls last limit 9223372036854775807 offset 2
      MYSQL | select shop from sale order by shop | select shop from sale order by shop is null, shop
      MYSQL | select qty as key from sale where shop is not distinct from qty | select qty as `key` from sale where shop <=> qty
      MYSQL | select count(*) filter (where qty > 1) as n from sale | select count(case when qty > 1 then 1 end) as n from sale
      MYSQL | select shop from sale group by rollup (shop) | select shop from sale group by shop with rollup
      MYSQL | select id from shop where city = 'a\\b' | select id from shop where city = 'a\\\\b'
      """)
  void eachDialectGetsItsOwnSyntax(SqlDialect dialect, String sql, String wanted) {
    assertEquals(wanted, line(print(sql, dialect)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      SQLITE | select id from shop except all select shop from sale | the dialect sqlite has no except all
      SQLITE | select shop from sale group by rollup (shop) | the dialect sqlite has no grouping sets
      MYSQL | select id from shop full join sale on id = shop | the dialect mysql has no full join
      """)
  void whatADialectLacksIsRefused(SqlDialect dialect, String sql, String reason) {
    assertEquals(
        reason, assertThrows(UnsupportedSql.class, () -> print(sql, dialect)).getMessage());
  }

  @Test
  void indentingLeavesALineBreakInAStringAlone() {
    String sql =
        "select count(*) from (select distinct city, opened from shop where city = 'a\nb' and id > 1000000 and id <> 2000000) t";
    assertEquals(
        """
        select count(*)
        from (
          select distinct city, opened
          from shop
          where city = 'a
        b' and id > 1000000 and id <> 2000000
        ) t""",
        print(sql, SqlDialect.PORTABLE));
  }
}
