package beth;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.cli.Main;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SqlLibraryTest {
  private static final Duration AMPLE = Duration.ofMinutes(1);
  private static final String SCHEMA =
      """
      create table orders (id int primary key, region text not null, total int not null);
      create materialized view sales as select region, sum(total) as total from orders group by region;
      """;
  private static final SqlReader READER = SqlReader.builder().build();

  @TempDir Path folder;

  @Test
  void aRewritingHasAProofThatTheCommandAccepts() throws IOException, InterruptedException {
    Path file =
        Files.writeString(
            folder.resolve("a.sql"),
            SCHEMA + "select id from orders; select sum(total) from orders;");
    Rewriting.Found found =
        assertInstanceOf(Rewriting.Found.class, READER.read(file).get(1).rewrite(AMPLE));
    assertTrue(found.exact() && found.sql().contains("from sales"), found.sql());
    Path proof = Files.writeString(folder.resolve("a.proof"), found.proof());
    PrintStream ignored = new PrintStream(OutputStream.nullOutputStream());
    assertEquals(
        0, Main.run(List.of("check", file.toString(), proof.toString()), ignored, ignored));
  }

  @Test
  void aKeptTableTurnsARefutationIntoARewriting() throws IOException, InterruptedException {
    SqlReader.Builder builder =
        SqlReader.builder().schema(Files.writeString(folder.resolve("schema.sql"), SCHEMA));
    String query = "select max(total) from orders";
    Rewriting.Refuted refuted =
        assertInstanceOf(
            Rewriting.Refuted.class, builder.build().parse(query).get(0).rewrite(AMPLE));
    assertNotEquals(refuted.first(), refuted.second());
    assertTrue(refuted.first().get(0).startsWith("insert into orders"), refuted.first().get(0));
    assertInstanceOf(
        Rewriting.Found.class, builder.keep("orders").build().parse(query).get(0).rewrite(AMPLE));
  }

  @Test
  void answersWarnOfAnImpossibleCheck() throws InterruptedException {
    List<SqlTask> queries =
        READER.parse(
            """
            create table t (a int not null check (a > 1 and a < 0));
            create materialized view v as select a from t;
            select a from t; select a + 1 from t;
            """);
    Rewriting rewriting = queries.get(0).rewrite(AMPLE);
    List<String> caveats = assertInstanceOf(Rewriting.Found.class, rewriting).caveats();
    assertTrue(caveats.toString().contains("a > 1"), caveats.toString());
    SqlComparison comparison = queries.get(0).compare(queries.get(1), AMPLE);
    assertEquals(caveats, assertInstanceOf(SqlComparison.Equivalent.class, comparison).caveats());
  }

  @Test
  void queriesAreComparedInEitherOrder() throws InterruptedException {
    List<SqlTask> queries =
        READER.parse(
            SCHEMA
                + "select id from orders; select distinct id from orders; select total from"
                + " orders");
    assertInstanceOf(SqlComparison.Equivalent.class, queries.get(1).compare(queries.get(0), AMPLE));
    SqlComparison.Different different =
        assertInstanceOf(
            SqlComparison.Different.class, queries.get(0).compare(queries.get(2), AMPLE));
    assertTrue(different.database().get(0).startsWith("insert into orders"), different.toString());
    SqlTask stranger = READER.parse("select 1").get(0);
    assertThrows(IllegalArgumentException.class, () -> queries.get(0).compare(stranger, AMPLE));
  }

  @Test
  void faultsNameTheirPlace() {
    SqlTask task = READER.parse(SCHEMA + "select totl from orders").get(0);
    ProblemException fault = assertThrows(ProblemException.class, () -> task.rewrite(AMPLE));
    assertEquals(List.of(3, 8), List.of(fault.line(), fault.column()));
    assertTrue(
        assertThrows(ProblemException.class, () -> READER.parse(SCHEMA))
            .reason()
            .contains("no query"));
    assertThrows(IllegalArgumentException.class, () -> SqlReader.builder().dialect("oracle"));
  }
}
