package beth.rewrite.differential;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.cli.Main;
import beth.rewrite.differential.RandomSchema.Table;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Asks the command line about random problems, and has an engine judge each answer. */
class DifferentialTest {
  private static final String TIMEOUT = System.getProperty("beth.timeout", "2");

  @TempDir Path folder;

  @Test
  void answersHoldOnPostgres() throws Exception {
    answersHold(true, 50);
  }

  @Test
  void answersHoldOnDuckDb() throws Exception {
    answersHold(false, 25);
  }

  private void answersHold(boolean postgres, int count) throws Exception {
    Trials trials = Trials.run("Answers", postgres, count, this::judge);
    assertTrue(trials.share("synthesized, exact") > 0.2, "too few problems have a rewriting");
    assertTrue(trials.share("refuted") > 0.08, "too few problems are refuted");
  }

  private void judge(RandomProblem problem, Engine engine, Trials trials) throws IOException {
    Map<?, ?> answer;
    Path proofs = Files.createTempDirectory(folder, "proofs");
    String output = synth(problem, "--json", "--proofs", proofs.toString());
    try (JsonParser parser = new JsonFactory().createParser(output)) {
      answer = parser.nextToken() == null ? Map.of() : (Map<?, ?>) json(parser);
    }
    String verdict = String.valueOf(answer.get("verdict"));
    boolean exact = "true".equals(answer.get("exact"));
    String shown = answer.get("sql") instanceof String sql ? "\n" + sql : "";
    try {
      Optional<String> fault;
      if (verdict.equals("unknown")) {
        trials.count(verdict, problem, (String) answer.get("message"));
        return;
      } else if (verdict.equals("synthesized")) {
        fault =
            problem.exact() && !exact
                ? Optional.of("it is not exact")
                : engine.difference(problem, exact, 25, () -> engine.rewriting(shown));
      } else if (verdict.equals("refuted")) {
        fault = counterexample(problem, engine, (Map<?, ?>) answer.get("counterexample"));
      } else {
        trials.fault("no answer", problem, output);
        return;
      }
      if (fault.isPresent()) {
        trials.fault("wrongly " + verdict, problem, fault.get() + shown);
      } else if ("false".equals(answer.get("certified"))) {
        trials.fault("not certified", problem, shown);
      } else if (verdict.equals("synthesized") && !checks(problem, proofs, shown)) {
        trials.fault("proof refused", problem, shown);
      } else {
        trials.count(exact ? verdict + ", exact" : verdict);
      }
    } catch (SQLException e) {
      trials.fault("does not run", problem, e.getMessage() + (shown.isEmpty() ? output : shown));
    }
  }

  /** Whether {@code beth check} accepts the saved proof, as one of this rewriting. */
  private boolean checks(RandomProblem problem, Path proofs, String sql) throws IOException {
    String shown = beth(problem, "check", List.of(proofs.resolve("problem.proof").toString()));
    return shown.replaceAll("\\s+", " ").contains(sql.strip().replaceAll("\\s+", " "));
  }

  private String synth(RandomProblem problem, String... options) throws IOException {
    return beth(
        problem,
        "synth",
        Stream.concat(Stream.of("--timeout", TIMEOUT), Stream.of(options)).toList());
  }

  private String beth(RandomProblem problem, String command, List<String> options)
      throws IOException {
    Path file = Files.writeString(folder.resolve("problem.sql"), problem.text());
    List<String> words = new ArrayList<>(List.of(command, file.toString()));
    words.addAll(options);
    words.addAll(problem.options());
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Main.run(
        words, new PrintStream(out, true, UTF_8), new PrintStream(OutputStream.nullOutputStream()));
    return out.toString(UTF_8);
  }

  /** The value at a parser's token, with each scalar as its text. */
  private static Object json(JsonParser parser) throws IOException {
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      Map<String, Object> fields = new LinkedHashMap<>();
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        parser.nextToken();
        fields.put(name, json(parser));
      }
      return fields;
    } else if (parser.currentToken() == JsonToken.START_ARRAY) {
      List<Object> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(json(parser));
      }
      return items;
    }
    return parser.currentToken() == JsonToken.VALUE_NULL ? null : parser.getText();
  }

  private Optional<String> counterexample(RandomProblem problem, Engine engine, Map<?, ?> pair)
      throws IOException, SQLException {
    Optional<String> fault =
        flaw(
            problem,
            engine,
            inserts(problem, pair.get("first")),
            inserts(problem, pair.get("second")));
    // The INSERTs take a second run, so only some problems have theirs tried.
    if (fault.isPresent() || problem.seed() % 3 != 0) {
      return fault;
    }
    String[] parts = synth(problem).split("(?m)^-- (first|second) database.*$", -1);
    return parts.length == 3
        ? flaw(problem, engine, printed(parts[1]), printed(parts[2]))
        : Optional.empty();
  }

  private static List<String> printed(String text) {
    String statements = text.split("\n\n", -1)[0];
    // An empty database has none, and DuckDB refuses to run nothing.
    return statements.contains(";") ? List.of(statements) : List.of();
  }

  private static List<String> inserts(RandomProblem problem, Object database) {
    Map<Table, List<List<String>>> tables = new LinkedHashMap<>();
    for (Table table : problem.schema().tables()) {
      List<List<String>> rows = new ArrayList<>();
      for (Object row : (List<?>) ((Map<?, ?>) database).get(table.name())) {
        rows.add(
            table.columns().stream().map(c -> (String) ((Map<?, ?>) row).get(c.name())).toList());
      }
      tables.put(table, rows);
    }
    return RandomSchema.inserts(tables);
  }

  private static Optional<String> flaw(
      RandomProblem problem, Engine engine, List<String> first, List<String> second)
      throws SQLException {
    return engine.flaw(
        problem.query(),
        problem.inputs(),
        first,
        second,
        (one, other) -> one.matches(other, problem.exact(), problem.sorted()));
  }
}
