package beth.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.syntax.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a newcomer's mistakes look like on the command line. */
class FirstUseTest {
  private static final String TABLE = "create table t (k int primary key, name text)";
  private static final String VIEW = "create materialized view v as select k, name from t";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void everyCommandWarnsOfAContradiction() throws IOException {
    Path file = file("a.beth", "var R, S : {Int} assume 1 in R assume R = {} synthesize R from S");
    String warning = file + ": these statements contradict each other";
    Run run = Run.of("synth", "--json", file);
    assertEquals(0, run.status());
    assertTrue(run.out().contains("\"warnings\":[\"" + warning), run.out());
    assertTrue(Run.of("sql", file).err().startsWith("warning: " + warning));
  }

  @Test
  void anImpossibleCheckIsNamedWhateverTheVerdict() throws IOException {
    String table = "create table t (k int primary key, a int check (a < a), b text); ";
    Path different = file("a.sql", table + "select a from t; select k from t");
    Run run = Run.of("compare", different);
    assertEquals(1, run.status());
    assertTrue(run.err().contains("t.a must be NULL"), run.err());
    String hashes = "create materialized view v as select k, md5(b) as h from t; select b from t";
    String err = Run.of("synth", "--timeout", "2", file("b.sql", table + hashes)).err();
    assertTrue(err.contains("t.a must be NULL"), err);
  }

  @Test
  void aKeptViewIsOfUse() throws IOException {
    Path file = file("a.sql", TABLE + "; create view v as select k from t; select k from t");
    String remark = "no view was of use";
    assertTrue(Run.of("synth", "--keep", "t", file).out().contains(remark));
    String out = Run.of("synth", "--keep", "v", file).out();
    assertTrue(out.contains("from v;") && !out.contains(remark), out);
  }

  @Test
  void aCallThatIsNotComputedIsShownAsACall() throws IOException {
    String view =
        "; create materialized view v as select soundex(name) as h from t where k > 0 and name is"
            + " not null; ";
    String out =
        Run.of(
                "synth",
                file("a.sql", TABLE + view + "select k from t where k > 0 and name is not null"))
            .out();
    assertTrue(out.contains("      soundex(...)\n"), out);
  }

  @Test
  void theListOfAReportMarksAWarning() throws IOException {
    Path page = folder.resolve("a.html");
    Path plain = file("a.beth", "var R : {Int} synthesize R from R");
    Path odd = file("b.beth", "var R : {Int} assume 1 < 0 synthesize R from R");
    Run.of("synth", "--report", page, plain, odd);
    assertEquals(
        List.of(false, true),
        Files.readString(page)
            .lines()
            .filter(line -> line.contains("<tr data-verdict"))
            .map(line -> line.contains(">warning<"))
            .toList());
  }

  @Test
  void twoStatementsAreOneSuggestion() {
    String out = Run.of("synth", "specs/refute/product-with-empty.beth").out();
    assertTrue(
        out.endsWith(" these 2 statements together:\n  assume A != {}\n  assume B != {}\n"), out);
  }

  @Test
  void eachSqlAnswerShowsItsQueryAndARefutationOpensWithTheLoss() throws IOException {
    Path file =
        file(
            "a.sql",
            TABLE
                + ";\n"
                + "create materialized view v as select k from t;\n"
                + "select k\n"
                + "  from t;\n"
                + "select name from t;");
    String out = Run.of("synth", file).out();
    assertTrue(out.contains("query1: synthesized\n  line 3: select k from t\n\n"), out);
    assertTrue(
        out.contains("line 5: select name from t\n\nThe query reads the column name of t"), out);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        TABLE + "\n" + VIEW + "; select k from t",
        TABLE + "\nselect k from t",
        TABLE + ";" + VIEW + "\nselect k from t",
        TABLE + ";" + VIEW + " order by name\nselect k from t",
        TABLE + "; create view v as (select k from t)\nselect k from t",
        TABLE + ";" + VIEW + "\nalter table t add unique (name); select k from t",
        TABLE + "; insert into t values (1, 'a')\nselect k from t",
        TABLE + "; delete from t\nselect k from t",
        TABLE + "; select k from t\nselect k from t"
      })
  void aMissingSemicolonIsPointedAt(String script) throws IOException {
    String err = Run.of("synth", file("a.sql", script)).err();
    assertTrue(err.matches("(?s).*a.sql:2:1: .*is a ';' missing before .*"), err);
  }

  @Test
  void theMistakesInAllDeclarationsAreReportedAtOnce() throws IOException {
    String script =
        TABLE
            + ";\n"
            + VIEW
            + " where name = \"same\";\n"
            + VIEW.replace("v as select k", "w as select j");
    Run run = Run.of("synth", "--json", file("a.sql", script + "; select k from t"));
    assertTrue(run.err().contains("write 'same' in single quotes"), run.err());
    assertTrue(run.out().matches("(?s).*\"errors\":.*a.sql:2:.*a.sql:3:.*"), run.out());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          select k from t where name = null     | query1 returns the same whatever its tables hold; a comparison with NULL
          select k from t where k > 2 and k < 1 | query1 returns the same whatever its tables hold
          select k form t                       | 'form' was read as a name; did you mean 'from'?
          select k from t wehre k = 1           | 'wehre' was read as a name; did you mean 'where'?
          create view w as select j from t; select * from w | create view w as select j from t
          create view w select k from t; select 1 | is AS missing before this?
          select k from order                   | a name that is a keyword needs double quotes
          create index on t (name)              | or pass this file as --schema
          """)
  void aSlipInSqlIsNamed(String statements, String message) throws IOException {
    String err = Run.of("synth", file("a.sql", TABLE + ";" + VIEW + ";\n" + statements)).err();
    assertTrue(err.contains(message), err);
  }

  @Test
  void statementsThatAreNotUnderstoodAreReportedAtOnce() throws IOException {
    String script = TABLE + ";\ncreate materialised view v as select 1;\nselct 1;\nselect 'a";
    String out = Run.of("synth", "--json", file("a.sql", script)).out();
    assertTrue(out.matches("(?s).*\"errors\":.*a.sql:2:8.*a.sql:3:1.*a.sql:4:8.*"), out);
  }

  @Test
  void aSlipInTheArgumentsIsNamed() throws IOException {
    Path file = file("orders.beth", "var R : {Int} synthesize R from R");
    for (String slip : List.of("orders", "odrers.beth")) {
      String err = Run.of("synth", folder.resolve(slip)).err();
      assertTrue(err.endsWith(": no such file; did you mean 'orders.beth'?\n"), err);
    }
    String alone = Run.of("synth", file("query.sql", "select k from t")).err();
    assertTrue(alone.contains("'t'; declare it above, or in a file passed as --schema"), alone);
    assertEquals(
        "warning: --keep has no effect on .beth files\n",
        Run.of("synth", "--keep", "R", file).err());
  }

  @Test
  void colourIsForTerminalsAndAddsNoText() {
    assertEquals(Palette.ANSI, Palette.of(true, Map.of("NO_COLOR", "")));
    assertEquals(Palette.PLAIN, Palette.of(true, Map.of("NO_COLOR", "1")));
    assertEquals(Palette.PLAIN, Palette.of(false, Map.of()));
    String plain = new Source("a", "x y").diagnostic(2, 3, "odd").render();
    String coloured = Palette.ANSI.note(plain, true);
    assertTrue(coloured.endsWith("\033[1;31m^\033[0m"), coloured);
    assertEquals(plain, coloured.replaceAll("\033\\[[0-9;]*m", ""));
  }
}
