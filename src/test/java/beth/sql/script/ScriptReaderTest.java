package beth.sql.script;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import beth.sql.Catalog;
import beth.sql.Plan;
import beth.sql.SqlDialect;
import beth.sql.UnsupportedSql;
import beth.sql.print.SqlPrinter;
import beth.syntax.Diagnostic;
import beth.syntax.InputException;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How a script is cut up, what each query sees, and what is said of a fault. */
class ScriptReaderTest {
  private static final String SCHEMA = "create table r (a int, b int);\n";

  private static ScriptQuery last(String sql) {
    List<ScriptQuery> queries = ScriptReader.read(sql).queries();
    return queries.get(queries.size() - 1);
  }

  private static List<String> warnings(String sql) {
    return last(sql).warnings().stream().map(Diagnostic::summary).toList();
  }

  /** A caret marks the place. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ^crate table s (a int)                    | syntax error: expected CREATE TABLE, CREATE VIEW or a query, found 'crate'
          create table ^R (a int)                   | 'R' is declared twice
          create table s (^a)                       | expected a type after 'a'
          create table s (a int, ^a int)            | 's' has two columns called 'a'
          create table s (a int, primary key (^z))  | 's' has no column 'z'
          create table s (a int ^references r)      | 'r' has no primary key to refer to
          create table s (a int ^references rr)     | unknown table 'rr'; did you mean 'r'?
          create table s (a int ^b int)             | syntax error: expected a constraint or ',', found 'b'
          create view s as ^select * from r, r x    | 's' has two columns called 'a'
          alter table ^s add unique (a)             | unknown table 's'
          create view s as select a from r; ^create unique index on s (a) | a view that is not materialized cannot have an index
          insert into r values (^'a)                | this quotation is not closed
          insert into r values (1) ^create table s  | is a ';' missing before this?
          ^/* select 1                              | this comment is not closed
          ^copy r from stdin                        | the data of this COPY does not end with \\.
          """)
  void mistakesAreNamedWithTheirPlace(String marked, String message) {
    String text = SCHEMA + marked.replace("^", "") + ";\nselect * from s";
    assertEquals(
        "test.sql:2:" + (marked.indexOf('^') + 1) + ": " + message,
        assertThrows(InputException.class, () -> last(text).plan()).diagnostic().summary());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          POSTGRES | set standard_conforming_strings = off        | select 'a\\b'  | SQL under this setting is not supported
          POSTGRES | set transform_null_equals to on              | select a = null from r | SQL under this setting is not supported
          SQLITE   | pragma case_sensitive_like(1)                | select 'a' like 'A' | SQL under this setting is not supported
          MYSQL    | set @old = @@sql_mode, sql_mode = 'X,ANSI'   | select "a" from r | SQL under this setting is not supported
          DUCKDB   | set integer_division = true                  | select a / b from r | SQL under this setting is not supported
          POSTGRES | begin; alter table r add unique (a); rollback | select a from r | what is declared after this statement is not known
          POSTGRES | drop owned by x                              | select a from r | what is declared after this statement is not known
          """)
  void whatChangesTheMeaningOfLaterSqlMakesItUnknown(
      SqlDialect dialect, String change, String query, String message) {
    List<ScriptQuery> queries =
        ScriptReader.read(SCHEMA + query + ";" + change + ";" + query, dialect).queries();
    assertEquals(1, queries.get(0).plan().columns().size());
    assertEquals(
        message,
        assertThrows(UnsupportedSql.class, queries.get(1)::plan)
            .diagnostic()
            .orElseThrow()
            .message());
  }

  @Test
  void aSettingCanBeTakenBack() {
    String text = "set transform_null_equals = on; reset transform_null_equals; select 1 = null";
    assertEquals(1, last(text).plan().columns().size());
  }

  @Test
  void semicolonsInsideAStatementDoNotEndIt() {
    SqlScript script =
        ScriptReader.read(
            SCHEMA
                + """
                select ';', e'\\';' as "a;" /* ; /* ; */ ; */ -- ;
                from r;
                create procedure p() begin atomic select case when true then 1 end; select 2; end;
                comment on table r is $x$; $$; $x$;
                copy r from stdin;
                1\t'; select 3;
                \\.
                select 4;
                \\q
                select 5;
                """);
    assertEquals(List.of(2, 9), script.queries().stream().map(q -> q.fragment().line()).toList());
    assertEquals(
        Optional.of(
            "test.sql: skipped 3 statements that cannot affect the answer (1 CREATE, 1 COMMENT, 1 COPY)"),
        script.skipped());
  }

  @Test
  void aQuerySeesOnlyWhatIsAboveIt() {
    List<ScriptQuery> queries =
        ScriptReader.read(
                SCHEMA
                    + "select * from r; select x from r; select a > 1.5 from r;"
                    + " alter table r add c int primary key; select * from r; drop table r")
            .queries();
    assertThrows(InputException.class, queries.get(1)::plan);
    assertSame(queries.get(0).catalog(), queries.get(2).catalog());
    assertEquals("r(a integer, b integer)", Outline.of(queries.get(0).catalog()));
    assertEquals(2, queries.get(0).plan().columns().size());
    assertEquals(3, queries.get(3).plan().columns().size());
  }

  @Test
  void aViewKeepsReadingTheColumnThatItNamed() {
    Catalog catalog =
        Outline.catalog(
            SCHEMA
                + "create view v as select a from r; alter table r rename a to c; alter table r rename b to a",
            SqlDialect.POSTGRES);
    Plan definition = catalog.relations().get(1).definition().orElseThrow();
    assertEquals("select c as a from r", SqlPrinter.query(definition, catalog).replace('\n', ' '));
  }

  @Test
  void onlyTheQueriesThatItMayAffectAreWarned() {
    String schema =
        SCHEMA
            + "create table s (a int);\nalter table s add check (a > 0) not valid;\n"
            + "create materialized view v as select a from generate_series(1, 2), s;\n";
    assertEquals(List.of(), warnings(schema + "select a from r"));
    assertEquals(
        List.of(
            "test.sql:3:19: a constraint on s is not assumed, since it is not checked",
            "test.sql:4:45: the view v is left out: the function generate_series in FROM is not supported"),
        warnings(schema + "select a from s"));
  }

  @Test
  void sqliteIsAskedToCheckItsForeignKeys() {
    String text = "create table t (a int unique, b int references t (a)); select a from t";
    assertEquals(
        List.of(
            "test.sql:2:37: this is assumed, but SQLite checks it only under PRAGMA foreign_keys = ON"),
        warnings("PRAGMA foreign_keys=OFF;\n" + text));
    assertEquals(List.of(), warnings("pragma foreign_keys = on;\n" + text));
  }
}
