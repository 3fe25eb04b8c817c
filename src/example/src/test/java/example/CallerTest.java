package example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.DataFiles;
import beth.Problem;
import beth.Rewriting;
import beth.SqlReader;
import beth.SqlTask;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a caller gets who depends on Beth alone. */
class CallerTest {
  @Test
  void rewritesAQuery() throws InterruptedException {
    String problem =
        """
        CREATE TABLE sales (shop INT NOT NULL, day DATE NOT NULL, amount INT NOT NULL);
        CREATE MATERIALIZED VIEW daily AS
          SELECT shop, day, MAX(amount) AS best FROM sales GROUP BY shop, day;
        SELECT shop, MAX(amount) AS best FROM sales GROUP BY shop;
        """;
    SqlTask query = SqlReader.builder().build().parse(problem).get(0);
    Rewriting answer = query.rewrite(Duration.ofSeconds(60));
    Rewriting.Found found = assertInstanceOf(Rewriting.Found.class, answer);
    assertTrue(found.exact());
    assertEquals(
        "select shop, max(best) as best from daily group by shop",
        found.sql().replaceAll("\\s+", " "));
  }

  @Test
  void aRunOnFilesNamesTheDependencyThatItNeeds(@TempDir Path folder) throws IOException {
    DataFiles files =
        new DataFiles()
            .input("S", Files.writeString(folder.resolve("s.json"), "[1, 2]"))
            .output(folder.resolve("t.json"));
    Problem problem = Problem.parse("var S : {Int}  let T = { s | s <- S, s > 1 }");
    String message = assertThrows(IOException.class, () -> problem.run("T", files)).getMessage();
    assertTrue(message.contains("org.duckdb:duckdb_jdbc"), message);
  }
}
