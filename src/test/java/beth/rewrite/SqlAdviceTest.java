package beth.rewrite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.nrc.Deadline;
import beth.sql.script.ScriptReader;
import beth.synth.Options;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SqlAdviceTest {
  private static final String TABLES =
      "create table t (k int primary key, a int, b int); create table s (c int primary key); ";

  private static RewriteProblem problem(String script) {
    return RewriteProblem.of(ScriptReader.read(script), RewriteProblem.Settings.DEFAULT).get(0);
  }

  private static SqlVerdict.Refuted refuted(String script) {
    return assertInstanceOf(
        SqlVerdict.Refuted.class,
        Rewriter.answer(problem(TABLES + script), Options.DEFAULT, Deadline.never()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          a int not null check (a > 5 and a < 3)                     | t must be empty, since no row meets check (a > 5 and a < 3)
          a int not null check (a > 0), check (a <> 7), check (a < 1) | t must be empty, since no row meets check (a > 0) and check (a < 1)
          a text check (a = 'x' and a = 'y'), b int check (b > 0)    | t.a must be NULL, since no value meets check (a = 'x' and a = 'y')
          a int not null references p                                | p must be empty, since no row meets check (id < id)
          a int check (a > 0), b numeric check (b > 0 and b < 1)     |
          a int, b int, check (a is null or b is null)               |
          a int check (a is null)                                    |
          """)
  void aCheckThatNoValueMeetsIsNamed(String columns, @Nullable String warning) {
    String script =
        "create table p (id int primary key check (id < id)); create table t (%s); select a from t";
    assertEquals(
        warning == null ? List.of() : List.of(warning),
        ImpossibleChecks.of(problem(script.formatted(columns)), Deadline.never()));
  }

  @Test
  void aPlainViewIsSaidToBeUnusableUnlessKept() {
    SqlVerdict.Refuted refuted = refuted("create view v as select k, a from t; select a from t");
    assertEquals(
        "No view was usable: the query reads t, and no materialized view above it does.",
        refuted.pair().loss());
    assertEquals(
        List.of(
            "v is a plain view, which a rewriting reads only if --keep names it or it is declared"
                + " with CREATE MATERIALIZED VIEW."),
        refuted.notes());
    assertEquals(List.of("`--keep v`", "`--keep t`"), refuted.advice());
  }

  @Test
  void aViewBelowTheQueryIsSaidToStandThere() {
    String below =
        "create materialized view v as select a from t;"
            + " create materialized view w as select c from s;";
    assertEquals(
        "v stands below the query, which sees only the views above it.",
        refuted("select a from t; " + below).notes().get(0));
    assertEquals(List.of(), refuted(below + "select b from t").notes());
  }

  @Test
  void aConstraintBelowTheQueryIsSaidToStandThere() {
    String query = "create materialized view v as select k from t; select a from t; alter table ";
    assertEquals(
        List.of("A constraint on t stands below the query, which does not see it."),
        refuted(query + "t add check (a = k)").notes());
    assertEquals(List.of(), refuted(query + "s add check (c > 0)").notes());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          select k from t                     | select a, b from t                | The query reads the columns a and b of t, which no view has.
          select * from t                     | select k from t join s on a = c   | The query reads s, which no usable view does.
          select count(*) as n, sum(a) as x, count(a) as m, min(a) as l, max(a) as h from t | select sum(a * a) from t | The views do not determine the column a of t.
          select * from t where k <> 7        | select k from t                   | The views do not determine whether t has a row such as (7,
          """)
  void oneSentenceTellsWhatIsLost(String view, String query, String sentence) {
    String loss = refuted("create materialized view v as " + view + "; " + query).pair().loss();
    assertTrue(loss.startsWith(sentence), loss);
  }
}
