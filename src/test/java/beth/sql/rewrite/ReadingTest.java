package beth.sql.rewrite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.sql.rewrite.plan.Constraint;
import beth.syntax.Diagnostic;
import beth.syntax.InputException;
import beth.syntax.Printer;
import beth.syntax.Source;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is read, and the place and cause given for what is not. A caret marks the place. */
class ReadingTest {
  private static final String SCHEMA = "create table r (a int, b int, t text, d date, u uuid);\n";

  private static List<Inquiry> read(String text) {
    return Inquiry.read(new Source("test.sql", text), List.of());
  }

  private static String expected(String marked, String message) {
    return "test.sql:2:" + (marked.indexOf('^') + 1) + ": " + message;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          select ^count(*) from r                                    | the aggregate count
          select 1 + ^SUM(a) from r                                  | the aggregate sum
          select a from r where exists (select ^count(*) from r)     | the aggregate count
          select a, max(b) ^over (order by a) from r                 | a window function
          select max(a) ^filter (where b > 0) from r                 | FILTER
          select a, ^random() from r                                 | the function random
          select a from r ^limit 1                                   | LIMIT
          select * from (select a from r order by a ^limit 1) x      | LIMIT
          select a from r union select b from r ^limit 1             | LIMIT
          select a from r ^offset 1                                  | OFFSET
          select ^distinct on (a) b from r                           | DISTINCT ON
          ^select a from r for update                                | a clause of this query
          select a from r where ^a + 1 = b                           | arithmetic
          select a from r where ^t like 'a%'                         | the operator LIKE
          select a from r where ^lower(t) = 'a'                      | the function lower
          select a from r where ^a = t                               | mixing integer with text
          select a from r where ^d = '2024-02-30'                    | the literal '2024-02-30' as a value of type date
          select a from r where ^u < u                               | order on type uuid
          select a from r where a = ^(select b from r)               | a subquery as a value, other than an ungrouped MIN or MAX,
          select a from r x where a = (select ^max(x.b) from r)      | MIN or MAX that reads no column of its own query
          select ^b from r group by a                                | a column that is neither grouped nor aggregated
          select a from r ^except all select b from r                | EXCEPT ALL after a query that may have duplicates
          select a from r order by ^b                                | ORDER BY on a value that the query does not return
          select 1 from ^r anti join r x on true                     | the anti join
          select 1 from r, ^lateral (select a) x                     | LATERAL
          select 1 from ^r tablesample system (5)                    | TABLESAMPLE
          with recursive x as ^(select 1) select * from x            | WITH RECURSIVE
          """)
  void unsupportedQueriesAreUnknown(String marked, String construct) {
    Answer answer = Audit.answer(read(SCHEMA + marked.replace("^", "")).get(0));
    assertEquals(
        expected(marked, construct + " is not supported"),
        assertInstanceOf(Answer.Unknown.class, answer).verdict().reason());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          select ^aa from r                              | unknown column 'aa'; did you mean 'a'?
          select a from ^rr                              | unknown table 'rr'; did you mean 'r'?
          select ^x.a from r                             | no table is called 'x' here
          select ^a from r, r x                          | the column name 'a' is ambiguous
          select a from r ^where                         | syntax error at or after 'where'
          select a from r ^union select a, b from r      | the left side has 1 columns and the right 2
          select a from r order by ^2                    | the select list has no column 2
          select ^(a from r                              | this parenthesis is not closed
          select ^'a from r                              | this quotation is not closed
          select a ^/* from r                            | this comment is not closed
          ^delete from r                                 | expected CREATE TABLE, CREATE VIEW or a query, not 'delete'
          create table ^R (a int)                        | 'R' is declared twice
          create table s (^a)                            | expected a type after 'a'
          create table s (a int, primary key (^b))       | 's' has no column 'b'
          create table s (a int references ^r)           | 'r' has no primary key to refer to
          create table s (a int not null ^b int)         | expected a constraint or ',', not 'b'
          create table s (a ^int b int)                  | this is no type; is a comma missing?
          create table s ^as select * from r             | a stored query is declared with CREATE MATERIALIZED VIEW
          create view ^v as select * from r, r x         | 'v' has two columns called 'a'
          alter table r ^drop column a                   | ALTER TABLE may only add a constraint or set NOT NULL
          """)
  void invalidSqlIsAnError(String marked, String message) {
    String text = SCHEMA + marked.replace("^", "");
    InputException error = assertThrows(InputException.class, () -> read(text).get(0).task());
    assertEquals(expected(marked, message), error.diagnostic().summary());
  }

  @Test
  void aFaultyQueryLeavesTheOthers() {
    List<Inquiry> inquiries = read(SCHEMA + "select x from r; select a from r");
    assertThrows(InputException.class, inquiries.get(0)::task);
    assertEquals(List.of("query2"), inquiries.get(1).task().targets());
  }

  @Test
  void constraintsInAllTheirForms() {
    String text =
        """
        drop table if exists child;
        create table child (
          id bigint generated by default as identity (start with 5),
          x int default -1 constraint x_set not null references parent on delete set null,


          y int null default null check (y in (1, 2) or x > 0), -- a comment; with a semicolon
          z int,
          foreign key (y, z) references parent (p, q) deferrable initially deferred,
          constraint later check (z > 0) not valid
        );
        create table if not exists parent (p int primary key, q int);
        create unique index pq on parent using btree (p, q desc);
        create index on child (x);
        insert into parent values (1, 2);
        alter table only child add constraint u unique (z), alter column z set not null;
        select x from child
        """;
    assertEquals(
        List.of(
            "child alter column id set not null",
            "child alter column x set not null",
            "child add check (y in (1, 2) or x > 0)",
            "parent add unique (p)",
            "parent alter column p set not null",
            "parent add unique (p, q)",
            "child add unique (z)",
            "child alter column z set not null",
            "child add foreign key (x) references parent (p)",
            "child add foreign key (y, z) references parent (p, q)"),
        read(text).get(0).translation().catalog().constraints().stream()
            .map(ReadingTest::describe)
            .toList());
  }

  private static String describe(Constraint constraint) {
    return constraint.table() + " " + constraint.clause();
  }

  @Test
  void aQuerySeesOnlyWhatIsAboveIt() {
    List<Inquiry> inquiries =
        read(
            SCHEMA
                + "select a from r; create materialized view v as select a from r; select a from r");
    assertEquals(List.of(), inquiries.get(0).task().inputs());
    assertEquals(List.of("v"), inquiries.get(1).task().inputs());
  }

  @Test
  void theSameFileGivesTheSameTask() {
    for (int seed = 0; seed < 20; seed++) {
      assertEquals(
          Printer.problem(DifferentialTest.problem(seed).inquiries().get(0).task()),
          Printer.problem(DifferentialTest.problem(seed).inquiries().get(0).task()));
    }
  }

  @Test
  void orderAmongStringLiteralsIsStated() {
    List<Diagnostic> warnings =
        read(SCHEMA + "select a from r where t between 'a' and 'B'").get(0).warnings();
    assertEquals(
        "the strings in r.t are taken to be in code point order", warnings.get(0).message());
    assertEquals(List.of(), read(SCHEMA + "select max(t) from r").get(0).warnings());
  }

  @Test
  void limitsAreNamed() {
    String deep = SCHEMA + "select " + "(".repeat(200) + "a" + ")".repeat(200) + " from r";
    assertTrue(
        assertThrows(InputException.class, () -> read(deep))
            .getMessage()
            .contains("limit on nesting"));
    StringBuilder doubling = new StringBuilder(SCHEMA + "with w0 as (select a from r)");
    for (int i = 1; i <= 30; i++) {
      doubling.append(
          ", w%d as (select a from w%d union all select a from w%2$d)".formatted(i, i - 1));
    }
    Answer answer = Audit.answer(read(doubling + " select a from w30").get(0));
    assertTrue(assertInstanceOf(Answer.Unknown.class, answer).verdict().reason().contains("limit"));
  }
}
