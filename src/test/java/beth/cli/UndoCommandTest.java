package beth.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code beth undo}, on the example of its page and on histories. */
class UndoCommandTest {
  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }

  private static List<String> verdicts(Run run) {
    return run.out()
        .lines()
        .map(line -> line.replaceAll(".*\"verdict\":\"(\\w+)\".*", "$1"))
        .toList();
  }

  @Test
  void theExampleHasAProofThatHoldsOnlyOfItsMigrationAndScript() throws IOException {
    String[] blocks = Files.readString(Path.of("docs/undo.md")).split("```\\w*\\n", -1);
    Path schema = write("old.sql", blocks[1]);
    Path up = write("up.sql", blocks[3]);
    Path report = folder.resolve("report.html");
    Run run = Run.of("undo", "--schema", schema, "--proofs", folder, "--report", report, up);
    assertEquals(0, run.status(), run.err());
    assertTrue(run.out().contains(blocks[5]), run.out());
    assertTrue(Files.readString(report).contains("checked by the kernel"));
    Path proof = folder.resolve("up.proof");
    assertTrue(Run.of("check", "--schema", schema, up, proof).out().contains(blocks[5]));
    Path other = write("other.sql", blocks[3].replace("is not null;", "<> '';"));
    assertEquals(1, Run.of("check", "--schema", schema, other, proof).status());
    for (String[] edit :
        new String[][] {
          {"= emails.address", "= users.name"},
          {"drop table emails;", ""},
          {"email text;", "email varchar;"}
        }) {
      Path edited = write("edited.proof", Files.readString(proof).replace(edit[0], edit[1]));
      assertEquals(1, Run.of("check", "--schema", schema, up, edited).status(), edit[0]);
    }
  }

  @Test
  void aHistoryGoesOnPastLossAndOverwritesNothing() throws IOException {
    write("db/V1__start.sql", "create table t (id int primary key, a text, b int);");
    write("db/V1_1__more.sql", "create table u (id int);");
    write("db/V2__loss.sql", "alter table t add c int;\nalter table t drop a;");
    write("db/V9__code.sql", "do $$ begin alter table u add x int; end $$;");
    write("db/V10__move.sql", "update t set b = b + 1;");
    write("db/V11__after.sql", "alter table u add y int;");
    Path mine = write("db/U1__start.sql", "-- mine");
    Path db = folder.resolve("db");
    Run run = Run.of("undo", "--json", "--output", db, "--proofs", folder, db);
    assertEquals(
        List.of("synthesized", "synthesized", "refuted", "unknown", "synthesized", "unknown"),
        verdicts(run));
    assertEquals(3, run.status());
    assertTrue(run.out().contains("\"statement\":\"alter table t drop a\",\"line\":2"), run.out());
    assertEquals("-- mine", Files.readString(mine));
    assertTrue(run.err().contains("U1__start.sql: this file is there already"), run.err());
    assertEquals(
        "begin;\nupdate t set b = b - 1;\ncommit;\n",
        Files.readString(db.resolve("U10__move.sql")));
    assertFalse(Files.exists(db.resolve("U2__loss.sql")));
    assertEquals(0, Run.of("check", db, folder.resolve("V10__move.proof")).status());
  }

  @Test
  void aFolderMayStandForEachMigration() throws IOException {
    write("db/20240102_b/migration.sql", "alter table t add x int;");
    write("db/20240101_a/migration.sql", "create table t (id int);");
    assertEquals(0, Run.of("undo", "--guard", "--output", folder, folder.resolve("db")).status());
    assertTrue(Files.readString(folder.resolve("20240102_b.down.sql")).contains("raise exception"));
  }

  @Test
  void badInputNamesItsPlace() throws IOException {
    Run run = Run.of("undo", write("up.sql", "create table t (id int);\nalter table t drop idd;"));
    assertEquals(2, run.status());
    assertTrue(run.err().contains("up.sql:2:20") && run.err().contains("a column of t"), run.err());
    write("db/first.sql", "create table t (id int);");
    assertTrue(Run.of("undo", folder.resolve("db")).err().contains("its place in the history"));
  }
}
