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
        select generate_series(1, a) from r;
        """;
    Run run = Run.of("synth", "--json", write(folder, TABLES + queries));
    assertEquals(3, run.status());
    assertHas(
        run.lines().get(0),
        "\"target\":\"query1\"",
        "\"sql\":\"select b\\nfrom v\\nwhere a = 1\"",
        "\"exact\":true");
    assertHas(
        run.lines().get(1),
        "{\"r\":[{\"a\":null,\"b\":1.5,\"c\":\"2024-02-29\",\"d\":true}],\"s\":[]}",
        "\"alter table r alter column a set not null;\"");
    assertHas(run.lines().get(2), "\"verdict\":\"unknown\"", ":6:8: ");
  }

  @Test
  void aProofIsCheckedAgainstTheSameKeptTables(@TempDir Path folder) throws IOException {
    Path file = write(folder, TABLES + "select b, f from r left join s on a = e where a > 0");
    Path proof = folder.resolve("problem.proof");
    assertEquals(1, Run.of("synth", file).status());
    assertHas(
        Run.of("synth", "--keep", "s", "--proofs", folder, file).out(),
        "left join s",
        "duplicates included");
    assertEquals(0, Run.of("check", "--keep", "s", file, proof).status());
    assertEquals(1, Run.of("check", file, proof).status());
    assertHas(Run.of("synth", "--keep", "t", file).err(), "there is no table 't' to keep");
  }

  @Test
  void aViewThatIsLeftOutIsReportedOnce(@TempDir Path folder) throws IOException {
    String rest =
        "create materialized view w as with recursive t as (select e from s) select * from t, unnest(e); select 1 from s where false; select 2 from s where false";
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

  @Test
  void declarationsMayComeFromOtherFiles(@TempDir Path folder) throws IOException {
    Path schema =
        Files.writeString(
            folder.resolve("schema.sql"), TABLES + "insert into s values (1, 'a'); select 1;");
    Path views =
        Files.writeString(
            folder.resolve("views.sql"),
            "create materialized view w as select e, count(*) as n from s group by e;");
    Path file = write(folder, "select count(*) / 2 as half from s where e = 1");
    Run run = Run.of("synth", "--schema", schema, "--schema", views, "--proofs", folder, file);
    assertHas(run.out(), "from w", "exact:");
    assertHas(run.err(), "schema.sql", "skipped");
    assertHas(
        Run.of(
                "check",
                "--schema",
                schema,
                "--schema",
                views,
                file,
                folder.resolve("problem.proof"))
            .out(),
        ": valid",
        "from w");
    assertEquals(2, Run.of("synth", file).status());
  }

  @Test
  void theDialectDecidesWhatDivisionMeans(@TempDir Path folder) throws IOException {
    Path file =
        write(
            folder,
            "create table t (n int not null); create materialized view h as select n / 2 as half from t; select n from t where n / 2 > 0 and n / 2 < 1");
    assertEquals(0, Run.of("synth", "--dialect", "postgres", file).status());
    assertHas(Run.of("synth", "--dialect", "oracle", file).err(), "--dialect takes");
  }

  @Test
  void theViewWithFewerRowsIsRead(@TempDir Path folder) throws IOException {
    Path file =
        write(
            folder,
            """
        create table t (a int, b int, c int);
        create materialized view ab as select a, b, count(*) as n from t group by a, b;
        create materialized view ac as select a, c, count(*) as n from t group by a, c;
        select a, count(*) from t group by a""");
    assertHas(Run.of("synth", "--rows", "ab=10", "--rows", "ac=9", file).out(), "from ac");
    assertHas(Run.of("synth", "--rows", "ab=9", "--rows", "ac=10", file).out(), "from ab");
    assertHas(Run.of("synth", "--rows", "ab", file).err(), "NAME=N");
    assertHas(Run.of("synth", "--rows", "bc=1", file).err(), "there is no table 'bc'");
  }
}
