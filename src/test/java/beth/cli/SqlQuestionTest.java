package beth.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** SQL files on the command line. */
class SqlQuestionTest {
  private static final String TABLES =
      """
      create table r (a int, b decimal(4, 1) not null, c date not null, d boolean not null);
      create table s (e int, f text);
      create materialized view v as select * from r where a > 0 or a <= 0;
      """;

  private static Path write(Path folder, String text) throws IOException {
    return Files.writeString(folder.resolve("problem.sql"), text);
  }

  private static void assertHas(String text, String... parts) {
    List.of(parts).forEach(part -> assertTrue(text.contains(part), part + " is not in\n" + text));
  }

  @Test
  void eachQueryHasItsOwnLineOfJson(@TempDir Path folder) throws IOException {
    String queries =
        """
        select b from r where a = 1;
        select a from r where b = 1.5 and c = '2024-02-29' and d;
        select sum(b) from r;
        """;
    Run run = Run.of("synth", "--json", write(folder, TABLES + queries));
    assertEquals(3, run.status());
    assertHas(
        run.lines().get(0),
        "\"target\":\"query1\"",
        "\"sql\":\"select distinct b\\nfrom v\\nwhere a = 1\"",
        "\"exact\":false");
    assertHas(
        run.lines().get(1),
        "{\"r\":[{\"a\":null,\"b\":1.5,\"c\":\"2024-02-29\",\"d\":true}],\"s\":[]}",
        "\"alter table r alter column a set not null;\"");
    assertHas(
        run.lines().get(2), "\"verdict\":\"unknown\"", ":6:8: the aggregate sum is not supported");
  }

  @Test
  void aProofIsCheckedAgainstTheSameKeptTables(@TempDir Path folder) throws IOException {
    Path file = write(folder, TABLES + "select b, f from r left join s on a = e where a > 0");
    Path proof = folder.resolve("problem.proof");
    assertEquals(1, Run.of("synth", file).status());
    assertHas(
        Run.of("synth", "--keep", "s", "--proofs", folder, file).out(),
        "left join s",
        "duplicates are removed");
    assertEquals(0, Run.of("check", "--keep", "s", file, proof).status());
    assertEquals(1, Run.of("check", file, proof).status());
    assertHas(Run.of("synth", "--keep", "t", file).err(), "there is no table 't' to keep");
  }

  @Test
  void aViewThatIsLeftOutIsReportedOnce(@TempDir Path folder) throws IOException {
    String rest = "create materialized view w as select count(*) from s; select 1; select 2";
    Run run = Run.of("synth", write(folder, TABLES + rest));
    assertEquals(0, run.status());
    assertEquals(1, Pattern.compile("the view w is left out").matcher(run.err()).results().count());
  }

  /** The manual shows a problem, and then what it prints for each query. */
  @Test
  void theManualIsTrue(@TempDir Path folder) throws IOException {
    List<String> blocks =
        Pattern.compile("(?s)```\\w+\\n(.*?)```")
            .matcher(Files.readString(Path.of("docs/sql.md")))
            .results()
            .map(block -> block.group(1))
            .toList();
    Path file = write(folder, blocks.get(0));
    assertHas(
        Run.of("synth", file).out().replace(file.toString(), "shop.sql"),
        blocks.get(1),
        blocks.get(2));
  }
}
