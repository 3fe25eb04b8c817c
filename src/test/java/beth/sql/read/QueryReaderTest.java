package beth.sql.read;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.sql.Binding;
import beth.sql.Column;
import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import beth.sql.print.SqlPrinter;
import beth.sql.script.ScriptQuery;
import beth.sql.script.ScriptReader;
import beth.syntax.InputException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is read, and the place and cause given for what is not. A caret marks the place. */
class QueryReaderTest {
  private static final String SCHEMA =
      """
      create table r (id int primary key, a int, b int, price numeric(8, 2), f real, t text, v varchar(9),
        c char(3), d date, doc jsonb, js json, current int, "interval" int, tags text[], mail citext);
      create table s (a int, price numeric(6, 1));
      create table n (ok boolean not null, day date not null, tiny tinyint, i int not null);
      """;
  private static final String POSTGRES =
      """
      create schema archive;
      create table archive.r (old int);
      create type pair as (p int, q int);
      create table p (both_ pair);
      create table heir () inherits (p);
      create function g(s text, n numeric) returns int language sql immutable as 'select 1';
      create function moody() returns int language sql as 'select 1';
      """;
  private static final Map<SqlDialect, ScriptQuery> PLACES = new EnumMap<>(SqlDialect.class);

  private static ScriptQuery place(SqlDialect dialect) {
    String tables =
        dialect.meansPostgres()
            ? SCHEMA + POSTGRES
            : SCHEMA.replace(", \"interval\" int, tags text[], mail citext", "");
    return PLACES.computeIfAbsent(
        dialect, unused -> ScriptReader.read(tables + "select 1", dialect).queries().get(0));
  }

  private static Plan read(SqlDialect dialect, String marked) {
    return place(dialect).read(Fragment.of("q", marked.replace("^", "")));
  }

  private static Plan read(String marked) {
    return read(SqlDialect.POSTGRES, marked);
  }

  private static String expected(String marked, String message) {
    return "q:1:" + (marked.indexOf('^') + 1) + ": " + message;
  }

  /** The two texts give the same expression over the same columns. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          POSTGRES # a = b is null                        # (a = b) is null
          POSTGRES # not a = b and b = 1 or a = 2         # ((not (a = b)) and (b = 1)) or (a = 2)
          POSTGRES # a between 1 and 2 and b = 3          # a >= 1 and a <= 2 and b = 3
          POSTGRES # a not between 1 and 2                # a < 1 or a > 2
          POSTGRES # t || a + 1 like t || 'x'             # (t || (a + 1)) like (t || 'x')
          POSTGRES # -a::bigint                           # -(cast(a as bigint))
          POSTGRES # a<-1                                 # a < (-1)
          POSTGRES # doc -> 'k' ->> 'l' = 'm'             # ((doc -> 'k'::text) ->> 'l'::text) = 'm'::text
          POSTGRES # current + interval                   # "current" + "interval"
          POSTGRES # v in ('a', 'b')                      # (v)::text = any ((array['a'::character varying, 'b'::character varying])::text[])
          POSTGRES # v not in ('a', 'b')                  # (v)::text <> all (array[('a'::character varying)::text, ('b'::character varying)::text])
          POSTGRES # c in ('a', 'b')                      # c = any (array['a'::bpchar, 'b'::bpchar])
          POSTGRES # v not like 'a!%' escape '!'          # (v)::text !~~ like_escape('a!%'::text, '!'::text)
          POSTGRES # price > 9 and a > -1                 # (price > (9)::numeric) and (a > '-1'::integer)
          POSTGRES # price * a                            # price * (a)::numeric
          POSTGRES # f > 0.5                              # f > (0.5)::double precision
          POSTGRES # d < date '2020-01-01' + interval '3' month # d < ('2020-01-01'::date + '3 mons'::interval month)
          POSTGRES # date_trunc('Months', d)              # date_trunc('month'::text, (d)::timestamp with time zone)
          POSTGRES # g(v, a) + g('x', a)                  # public.g((v)::text, (a)::numeric) + public.g('x'::text, (a)::numeric)
          POSTGRES # 'x' = any (tags)                     # 'x'::text = any (tags)
          POSTGRES # mail <> 'a'                          # mail operator(public.<>) 'a'::public.citext
          POSTGRES # nullif(a, price)                     # nullif((a)::numeric, price)
          POSTGRES # t not like all (tags)                # t !~~ all (tags)
          PORTABLE # a = ? and b = ?                      # a = $1 and b = $2
          PORTABLE # "A" == B                             # a = b
          SQLITE   # a = b < 3                            # a = (b < 3)
          SQLITE   # a is not b                           # a is distinct from b
          SQLITE   # t = "paid"                           # t = 'paid'
          MYSQL    # a = 1 || b = 2 && a = 3              # a = 1 or (b = 2 and a = 3)
          MYSQL    # !a = b                               # (not a) = b
          MYSQL    # a <=> true                           # a <=> 1
          MYSQL    # date_add(d, interval 1 day)          # d + interval '1' day
          DUCKDB   # a // 2 * 3                           # (a // 2) * 3
          """)
  void spellingsAgree(SqlDialect dialect, String one, String other) {
    Schema schema = place(dialect).schema();
    List<Column> columns = schema.relation(List.of(Identifier.of("r"))).orElseThrow().columns();
    assertEquals(
        QueryReader.scalar(Fragment.of("q", other), schema, columns, SqlType.UNKNOWN),
        QueryReader.scalar(Fragment.of("q", one), schema, columns, SqlType.UNKNOWN));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          select a, price from r where a > 1.5 and price > 9           | a integer, price numeric(8, 2)
          select case when a > 0 then price else a end as x from r     | x numeric
          select coalesce(a, price), coalesce(f, a) from r             | coalesce numeric, coalesce real
          select price from r full join s using (price)                | price numeric
          select a from r union select price from s                    | a numeric
          select null as x union all select d from r                   | x date
          select * from s natural inner join (select 1 as z, 2 as a) q | a integer, price numeric(6, 1), z integer
          select * from archive.r                                      | old integer
          select count(*), sum(a), avg(a), max(v), 1 from r            | count bigint, sum bigint, avg numeric, max text, ?column? integer
          """)
  void eachColumnHasItsOwnType(String query, String columns) {
    assertEquals(
        columns,
        read(query).columns().stream()
            .map(c -> c + " " + c.type())
            .collect(Collectors.joining(", ")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          select a, ^random() + 1 from r                                     | the volatile function random
          select a, ^extensions.uuid_generate_v4() from r                    | the volatile function extensions.uuid_generate_v4
          select a, ^next_ticket() from r                                    | the unknown function next_ticket, which may be volatile,
          select a, ^'now'::text::date from r                                | the date 'now'
          select a, ^moody() from r                                          | the volatile function moody
          select a, sum(^random()) from r group by a                         | the volatile function random
          select a, to_json(^r) from r                                       | a whole row as a value
          select a, sum(b) over ^(order by d range '1 day' preceding) from r | this frame
          select a, (select max(e) from ^unnest(tags) e) from r              | the function unnest in FROM
          select 1, ^both_ is not null from p                                | IS NULL on type pair
          """)
  void aColumnThatIsNotUnderstoodSparesTheOthers(String marked, String construct) {
    List<Binding> outputs = assertInstanceOf(Plan.Project.class, read(marked)).outputs();
    assertEquals(SqlType.INTEGER, outputs.get(0).value().type());
    assertEquals(
        expected(marked, construct + " is not supported"),
        assertInstanceOf(Scalar.Unread.class, outputs.get(1).value()).reason().summary());
  }

  /** What a type or a promise of no NULL lets a proof assume must hold of every stored value. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          SQLITE   | day                          | TEXT date          | false
          SQLITE   | ok                           | INTEGER integer    | false
          POSTGRES | extract(year from day)       | DECIMAL numeric    | false
          POSTGRES | extract(month from day)      | DECIMAL numeric    | true
          DUCKDB   | year(day)                    | INTEGER bigint     | true
          DUCKDB   | tiny * 100                   | INTEGER tinyint    | true
          DUCKDB   | tiny * 1000                  | INTEGER integer    | true
          MYSQL    | day + interval 1 day         | DATE date          | true
          MYSQL    | cast(i as unsigned) - 5      | INTEGER bigint unsigned | false
          """)
  void typesPromiseNoMoreThanTheEngine(
      SqlDialect dialect, String value, String type, boolean nullable) {
    Column column = read(dialect, "select " + value + " from n").columns().get(0);
    assertEquals(type, column.type().kind() + " " + column.type().name());
    assertEquals(nullable, column.nullable());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cast(price as signed)",
        "cast(a as unsigned)",
        "cast(d as datetime)",
        "count(distinct a, b)",
        "group_concat(t order by t separator ';')",
        "timestampdiff(day, d, d)"
      })
  void mysqlsOwnFormsArePrintedAsWritten(String value) {
    String query = "select " + value + " as x\nfrom r";
    assertEquals(
        query, SqlPrinter.query(read(SqlDialect.MYSQL, query), place(SqlDialect.MYSQL).catalog()));
  }

  @Test
  void anUngroupedColumnIsAnErrorInTheDefaultDialect() {
    assertTrue(
        assertThrows(
                InputException.class, () -> read(SqlDialect.PORTABLE, "select b from r group by a"))
            .getMessage()
            .startsWith("q:1:8: 'b' must be in GROUP BY"));
  }

  @Test
  void mysqlHasFewCasts() {
    assertTrue(
        assertThrows(
                InputException.class,
                () -> read(SqlDialect.MYSQL, "select cast(a as bigint) from r"))
            .getMessage()
            .startsWith("q:1:18: MySQL has no cast"));
  }

  @Test
  void anAggregateThatIsNotUnderstoodStillGroups() {
    assertInstanceOf(Plan.Aggregate.class, read("select 1, sum(random()) from r").inputs().get(0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          POSTGRES | select a from r where ^random() < 0.5                         | the volatile function random
          POSTGRES | select a, ^unnest(tags) from r                                | the function unnest, which returns rows,
          POSTGRES | select 1, ^xmlelement(name x, max(t)) from r                  | this form of xmlelement
          POSTGRES | select (select max(r.a) from ^generate_series(1, 1)) from r   | the function generate_series in FROM
          POSTGRES | select a from r where ^a operator(public.=) 1 | an operator of another schema
          POSTGRES | select 1 from only s, ^only p | ONLY on a table that has children
          SQLITE   | select 1 from n where ^day >= '2024' | comparing a date with '2024', which counts as a number,
          SQLITE   | select 1 from n where ^cast('2024-01-01' as date) = day | a cast to date, which gives a number,
          POSTGRES | select a from r ^for update                                   | a query that locks rows
          POSTGRES | select a from r ^tablesample system (5)                       | TABLESAMPLE
          POSTGRES | select a from r limit ^$1                                     | LIMIT with anything but a number of rows
          POSTGRES | with recursive w as (select 1 union select * from ^w) table w | WITH RECURSIVE
          POSTGRES | with w as (^delete from r) select 1                           | DELETE in a query
          PORTABLE | select 1 from r ^anti join s on true                          | the anti join
          DUCKDB   | select a as n, b as n from r where ^n > 2                     | an alias that several columns have
          MYSQL    | select -a as a, rank() over (order by ^a) from r              | a name in a window that is both a column and an alias
          SQLITE   | select ^b from r group by a                                   | reading 'b' without adding it to GROUP BY or an aggregate
          DUCKDB   | select ^(a, b) = (1, 2) as x from r order by x                | a comparison of rows that may hold NULL
          """)
  void unsupportedSqlIsNamed(SqlDialect dialect, String marked, String construct) {
    assertEquals(
        expected(marked, construct + " is not supported"),
        assertThrows(UnsupportedSql.class, () -> read(dialect, marked)).getMessage());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          select ^pryce from r                                       | unknown column 'pryce'; did you mean 'price'?
          select a from r where t = ^"paid"                          | unknown column 'paid'; if it is a string, write 'paid' in single quotes
          select a + 1 as next from r where ^next > 1                | unknown column 'next'; an alias of the select list cannot be used here, so repeat its expression
          select a from ^rr                                          | unknown table 'rr'; did you mean 'r'?
          select ^r.a from r other                                   | no table is called 'r' here
          select ^a from r, s                                        | the column name 'a' is ambiguous
          select 1 from r, (select ^id) q                            | unknown column 'id'
          select 1 from r, s join p on ^id = 1                       | unknown column 'id'
          select 1 from r join s using (^id)                         | the right side of this join has no column 'id'
          select 1 from r ^right join lateral (select r.a) q on true | the right side of a RIGHT JOIN cannot read its left side
          select 1 from r join s ^where true                         | syntax error: expected ON or USING, found 'where'
          select a from r where^                                     | syntax error: expected an expression, found the end
          select a from r ^select b from r                           | syntax error: is a ';' missing before 'select'?
          select a from r ^insert into s values (1)                  | syntax error: is a ';' missing before 'insert'?
          select a b ^c from r                                       | syntax error: expected the end of the query, found 'c'
          select 1 < a ^< 3 from r                                   | syntax error: comparisons do not chain; is an AND missing?
          select a from r ^union select a, b from r                  | the sides of UNION have 1 and 2 columns
          select a from r order by ^2                                | the select list has no column 2
          select ^b from r group by a                                | 'b' must be in GROUP BY or inside an aggregate
          select ^a, count(*) from r                                 | 'a' must be in GROUP BY or inside an aggregate
          select ^a from r group by rollup (id)                      | 'a' must be in GROUP BY or inside an aggregate
          select a from r where ^sum(b) > 1                          | an aggregate cannot stand in WHERE; use HAVING
          select sum(^max(a)) from r                                 | an aggregate cannot stand in the argument of an aggregate
          select a from r where ^rank() over () = 1                  | a window function cannot stand in WHERE
          select grouping(^b) from r group by a                      | an argument of GROUPING must be in GROUP BY
          select distinct a from r order by ^b                       | with DISTINCT, ORDER BY can only use what the select list has
          select distinct a, ^js from r                              | DISTINCT needs equality, which type json does not have
          select 1 from r group by ^js                               | GROUP BY needs equality, which type json does not have
          select a from r where ^a = t                               | a comparison cannot take integer and text
          select a from r where ^d = '2024-02-30'                    | '2024-02-30' is not a value of type date
          select ^(select a, b from r)                               | a subquery that is used as a value must have one column, not 2
          """)
  void invalidSqlIsAnError(String marked, String message) {
    assertEquals(
        expected(marked, message),
        assertThrows(InputException.class, () -> read(marked)).getMessage());
  }

  @Test
  void aLateConditionBelongsToTheOuterJoin() {
    Plan.Join join =
        assertInstanceOf(
            Plan.Join.class,
            read("select 1 from r left join s join p on true on r.a = s.a").inputs().get(0));
    assertEquals(Plan.JoinKind.LEFT, join.kind());
    assertEquals(Scalar.Literal.TRUE, assertInstanceOf(Plan.Join.class, join.right()).condition());
  }

  @Test
  void limitsAreNamed() {
    for (String open : List.of("(", "not ", "- ", "(select ", "abs(")) {
      String deep =
          "select " + open.repeat(5000) + "1" + (open.contains("(") ? ")" : "").repeat(5000);
      assertTrue(
          assertThrows(InputException.class, () -> read(deep))
              .getMessage()
              .contains("limit on nesting"));
    }
    StringBuilder doubling = new StringBuilder("with w0 as (select a from r)");
    for (int i = 1; i <= 40; i++) {
      doubling.append(
          ", w%d as (select a from w%d union all select a from w%2$d)".formatted(i, i - 1));
    }
    String nested = "(".repeat(60) + "a = 1" + ") between false and true".repeat(60);
    for (String large :
        List.of(
            doubling + " select a from w40",
            "select 1" + " + 1".repeat(5000),
            "select 1 from r where " + nested)) {
      assertTrue(
          assertThrows(UnsupportedSql.class, () -> read(large)).getMessage().contains("limit"));
    }
  }

  @Test
  void longListsAreRead() {
    String list =
        IntStream.range(0, 20_000).mapToObj(String::valueOf).collect(Collectors.joining(", "));
    Plan filter =
        read("select 1 from r where a in (" + list + ")" + " or b = 1".repeat(5000))
            .inputs()
            .get(0);
    assertEquals(20_001, filter.scalars().get(0).operands().size());
  }
}
