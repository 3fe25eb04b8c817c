package beth.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code beth compare}, on the example of its page and on the references in specs. */
class CompareCommandTest {
  @TempDir Path folder;

  private static String example() throws IOException {
    return Files.readString(Path.of("docs/compare.md")).split("```\\w*\\n", -1)[1];
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("pair.sql"), text);
  }

  @Test
  void anEquivalenceHasAProofThatHoldsOnlyOfItsPair() throws IOException {
    Path proof = folder.resolve("pair.proof");
    Path report = folder.resolve("report.html");
    Run run = Run.of("compare", "--proofs", folder, "--report", report, write(example()));
    assertEquals(0, run.status(), run.err());
    assertTrue(run.out().contains("query1 and query2: equivalent"), run.out());
    assertTrue(Files.readString(report).contains("checked by the kernel"));
    assertEquals(0, Run.of("check", write(example()), proof).status());
    assertEquals(
        1, Run.of("check", write(example().replace("count(price)", "count(*)")), proof).status());
  }

  @Test
  void aDifferenceComesWithADatabase() throws IOException {
    Run run = Run.of("compare", "--json", write(example().replace("count(price)", "count(*)")));
    assertEquals(1, run.status());
    assertTrue(
        run.out()
            .matches(
                "(?s).*\"verdict\":\"different\".*\"database\":\\{\"sale\":\\[.*\"price\":null.*"),
        run.out());
  }

  @Test
  void oneQueryIsAnError() throws IOException {
    Run run = Run.of("compare", write("select 1"));
    assertEquals(2, run.status());
    assertTrue(run.err().contains("there is one query"), run.err());
  }

  @Test
  void eachReferenceIsEquivalentToItsQuery() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("specs/bags"))) {
      for (Path file : files.toList()) {
        String text = Files.readString(file);
        for (String line :
            text.lines().filter(note -> note.startsWith("-- reference: ")).toList()) {
          Files.writeString(
              folder.resolve(file.getFileName()),
              text + ";\n" + line.substring("-- reference: ".length()));
        }
      }
    }
    Run run = Run.of("compare", "--json", folder);
    assertTrue(run.lines().size() > 30);
    assertEquals(
        List.of(), run.lines().stream().filter(line -> !line.contains("\"equivalent\"")).toList());
  }
}
