package beth.rewrite.differential;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.nrc.Deadline;
import beth.rewrite.RewriteProblem;
import beth.rewrite.Rewriter;
import beth.rewrite.SqlVerdict;
import beth.rewrite.refute.DatabasePair;
import beth.rewrite.refute.ExampleDatabase;
import beth.rewrite.refute.SampleDatabases;
import beth.rewrite.task.RewriteTask;
import beth.sql.SqlDialect;
import beth.sql.eval.Evaluation;
import beth.sql.print.SqlPrinter;
import beth.sql.script.ScriptReader;
import beth.synth.Options;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The answers to the SQL problems in specs, run on an engine. */
class SpecsOnEnginesTest {
  private static final int DATABASES = 8;

  @ParameterizedTest(name = "on PostgreSQL: {0}")
  @ValueSource(booleans = {true, false})
  void eachAnswerHolds(boolean postgres) throws Exception {
    List<String> refused = new ArrayList<>();
    try (Engine engine = new Engine(postgres);
        Stream<Path> all = Files.walk(Path.of("specs"))) {
      List<Path> files =
          all.filter(path -> path.toString().endsWith(".sql") && !path.startsWith("specs/undo"))
              .sorted()
              .toList();
      for (Path file : files) {
        String text = Files.readString(file);
        List<String> kept =
            Pattern.compile("(?m)(?<=^-- keep: ).*")
                .matcher(text)
                .results()
                .flatMap(line -> Stream.of(line.group().split("\\W+")))
                .toList();
        boolean exact = file.startsWith("specs/bags") || file.startsWith("specs/traps");
        List<RewriteProblem> problems =
            RewriteProblem.of(
                ScriptReader.read(text), new RewriteProblem.Settings(kept, exact, Map.of()));
        try {
          engine.declare(
              Stream.of(text.replaceAll("(?m)^--.*", "").split(";"))
                  .filter(statement -> statement.matches("(?is)\\s*(create|alter).*"))
                  .map(statement -> statement.replaceFirst("(?i)materialized view", "view"))
                  .toList());
          for (RewriteProblem problem : problems) {
            engine.rows(problem.text());
          }
        } catch (SQLException e) {
          refused.add(file + ": " + e.getMessage());
          continue;
        }
        for (RewriteProblem problem : problems) {
          judge(problem, engine, file + ", " + problem.name());
        }
      }
      assertTrue(refused.size() < files.size() / 10, () -> "the engine refuses " + refused);
    }
  }

  private static void judge(RewriteProblem problem, Engine engine, String name)
      throws SQLException {
    RewriteTask task = problem.task();
    SqlVerdict verdict =
        Rewriter.answer(problem, Options.DEFAULT, Deadline.after(Duration.ofMinutes(2)));
    if (verdict instanceof SqlVerdict.Rewritten found) {
      String sql = found.theorem().sql();
      for (Evaluation sample :
          new SampleDatabases(task).databases(Set.copyOf(task.inputs()), DATABASES)) {
        List<String> inserts =
            ExampleDatabase.of(sample.database(), task.catalog()).orElseThrow().inserts();
        List<Rows> both =
            engine.with(inserts, () -> List.of(engine.rows(problem.text()), engine.rows(sql)));
        boolean bag = found.theorem().exact();
        assertEquals(
            both.get(0).contents(bag),
            both.get(1).contents(bag),
            name + ": " + sql + " on " + inserts);
      }
    } else {
      DatabasePair pair = assertInstanceOf(SqlVerdict.Refuted.class, verdict, name).pair();
      List<String> inputs =
          task.inputs().stream().map(input -> SqlPrinter.name(input, SqlDialect.PORTABLE)).toList();
      assertEquals(
          Optional.empty(),
          engine.flaw(
              problem.text(),
              inputs,
              pair.first().inserts(),
              pair.second().inserts(),
              (one, other) -> one.matches(other, task.exact(), List.of())),
          name);
    }
  }
}
