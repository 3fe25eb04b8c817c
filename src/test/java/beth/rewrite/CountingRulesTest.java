package beth.rewrite;

import static org.junit.jupiter.api.Assertions.assertEquals;

import beth.nrc.Deadline;
import beth.nrc.LimitExceeded;
import beth.rewrite.certify.SqlTheorem;
import beth.rewrite.task.RewriteTask;
import beth.sql.UnsupportedSql;
import beth.sql.script.ScriptReader;
import beth.synth.Options;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What the counting rules must prove, and what they must not. */
class CountingRulesTest {
  private static final Path PAIRS = Path.of("src/test/resources/beth/rewrite/pairs.txt");

  static Stream<String> pairs() throws IOException {
    return Files.readAllLines(PAIRS).stream().filter(line -> line.matches("[=~!] .*"));
  }

  private static boolean proves(RewriteProblem problem, String sql, boolean exact) {
    return Stream.of(false, true)
        .anyMatch(
            definitions -> {
              try (ClaimSearch search =
                  new ClaimSearch(Options.DEFAULT, 1, definitions, Deadline.never())) {
                RewriteTask task = problem.task();
                return SqlTheorem.prove(
                        task.withInputs(task.catalog().relations()),
                        problem::read,
                        sql,
                        exact,
                        search,
                        Deadline.never())
                    .isPresent();
              } catch (UnsupportedSql | LimitExceeded refused) {
                return false;
              }
            });
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void aPairIsProvedAsFarAsItIsTrue(String line) throws IOException {
    String schema =
        Files.readAllLines(PAIRS).stream()
            .filter(text -> text.startsWith("create "))
            .collect(Collectors.joining("\n"));
    String[] queries = line.substring(2).split(" \\|\\| ", 2);
    RewriteProblem problem =
        RewriteProblem.of(ScriptReader.read(schema + queries[0]), RewriteProblem.Settings.DEFAULT)
            .get(0);
    String found =
        proves(problem, queries[1], true) ? "=" : proves(problem, queries[1], false) ? "~" : "!";
    assertEquals(line.substring(0, 1), found);
  }
}
