package beth.rewrite.differential;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.rewrite.refute.DatabasePair;
import beth.rewrite.refute.ExampleDatabase;
import beth.rewrite.refute.RefutationCases;
import beth.rewrite.task.RewriteTask;
import beth.sql.Relation;
import beth.sql.UnsupportedSql;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every counterexample loads into a real engine, which finds the views equal and the query not. */
class RefuterTest {
  static List<RefutationCases.Case> undetermined() throws IOException {
    return RefutationCases.undetermined();
  }

  @ParameterizedTest
  @MethodSource("undetermined")
  void writtenProblems(RefutationCases.Case problem) throws SQLException {
    RewriteTask task = problem.task();
    DatabasePair pair = RefutationCases.refute(task);
    if (System.getenv("BETH_POSTGRES") != null) {
      try (Engine engine = new Engine(true)) {
        engine.reset();
        engine.run(
            problem
                .script()
                .replace("materialized view", "view")
                .replaceAll("create unique index on v .*", ""));
        String query =
            problem
                .script()
                .lines()
                .filter(line -> line.startsWith("select"))
                .findFirst()
                .orElseThrow();
        assertEquals(Optional.empty(), fault(task, pair, query, engine), pair.text());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void randomProblems(boolean postgres) throws Exception {
    Trials result =
        Trials.run(
            "Refutation",
            postgres,
            60,
            (problem, engine, trials) -> {
              String options =
                  "-- keep: "
                      + String.join(" ", problem.kept())
                      + (problem.exact() ? "\n-- exact\n" : "\n");
              try {
                RewriteTask task =
                    RefutationCases.task(options + problem.text(), EvaluatorTest.dialect(postgres));
                Optional<DatabasePair> pair = RefutationCases.refute(task, 3);
                trials.count(pair.isPresent() ? "refuted" : "not refuted");
                pair.flatMap(
                        found ->
                            fault(task, found, problem.query(), engine)
                                .map(fault -> fault + "\n" + found.text()))
                    .ifPresent(fault -> trials.fault("a wrong pair", problem, fault));
              } catch (UnsupportedSql e) {
                trials.count("not read", problem, e.getMessage());
              }
            });
    assertTrue(result.share("refuted") > 0.1);
  }

  private static Optional<String> fault(
      RewriteTask task, DatabasePair pair, String query, Engine engine) {
    List<List<List<String>>> sides = new ArrayList<>();
    try {
      for (ExampleDatabase side : List.of(pair.first(), pair.second())) {
        sides.add(
            engine.with(
                side.inserts(),
                () -> {
                  List<List<String>> results = new ArrayList<>();
                  for (Relation input : task.inputs()) {
                    results.add(engine.rows("select * from " + input).contents(true));
                  }
                  results.add(engine.rows(query).contents(task.exact()));
                  return results;
                }));
      }
    } catch (SQLException e) {
      return Optional.of(e.toString());
    }
    int last = task.inputs().size();
    if (!sides.get(0).subList(0, last).equals(sides.get(1).subList(0, last))) {
      return Optional.of("the inputs differ: " + sides);
    }
    return Optional.of("the query agrees").filter(unused -> sides.get(0).equals(sides.get(1)));
  }
}
