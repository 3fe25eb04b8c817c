package beth;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataFilesTest {
  private static final Problem PROBLEM =
      Problem.parse(
          """
      var Orders : {(id: Int, total: Int)}
      let Small = { o | o <- Orders, o.total < 100 }
      let Large = { o | o <- Orders, o.total >= 100 }
      invert Small, Large
      """);

  @TempDir Path folder;

  private Path table(String name, String row) throws IOException {
    return Files.writeString(folder.resolve(name + ".csv"), "id,total\n" + row + "\n");
  }

  @Test
  void aProgramRunsOnlyInsideItsDomain() throws IOException, InterruptedException {
    Result.Synthesized found =
        (Result.Synthesized) PROBLEM.tasks().get(0).synthesize(Duration.ofMinutes(1));
    Path out = folder.resolve("out.csv");
    DataFiles files = new DataFiles().input("Small", table("s", "1,20")).output(out);
    assertEquals(
        "no input is given for Large",
        assertThrows(IllegalArgumentException.class, () -> found.run(files)).getMessage());
    files.input("Large", table("l", "2,5"));
    assertTrue(
        assertThrows(ProblemException.class, () -> found.run(files))
            .reason()
            .contains("outside the program's domain"));
    assertFalse(Files.exists(out));
    assertEquals(List.of(), found.run(files.input("Large", table("l", "2,500"))));
    assertEquals(Set.of("id,total", "1,20", "2,500"), Set.copyOf(Files.readAllLines(out)));
  }

  @Test
  void aLetIsComputed() throws IOException {
    Path out = folder.resolve("out.csv");
    PROBLEM.run("Large", new DataFiles().input("Orders", table("o", "1,20\n2,500")).output(out));
    assertEquals(List.of("id,total", "2,500"), Files.readAllLines(out));
  }
}
