package beth.sql.rewrite;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every SQL problem in specs gets its expected verdicts, and the answers hold on DuckDB. */
class SpecsTest {
  private static final Pattern EXPECT = Pattern.compile("(?m)^-- expect: (\\w+)");

  static List<Path> files() throws IOException {
    try (Stream<Path> all = Files.walk(Path.of("specs"))) {
      return all.filter(path -> path.toString().endsWith(".sql")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("files")
  void answersHold(Path path) throws IOException, SQLException {
    SqlFile file = SqlFile.of(Files.readString(path));
    List<String> expected =
        EXPECT.matcher(file.text()).results().map(match -> match.group(1)).toList();
    List<Inquiry> inquiries = file.inquiries();
    assertEquals(expected.size(), inquiries.size());
    try (Engine engine = new Engine()) {
      Audit audit = new Audit(engine, file);
      for (int i = 0; i < inquiries.size(); i++) {
        Answer answer = Audit.answer(inquiries.get(i));
        assertEquals(expected.get(i), Audit.verdict(answer), file.queries().get(i));
        audit.check(inquiries.get(i), file.queries().get(i), answer, inquiries.size() > 1 ? 1 : 3);
      }
    }
  }
}
