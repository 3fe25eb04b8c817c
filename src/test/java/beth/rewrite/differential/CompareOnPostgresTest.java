package beth.rewrite.differential;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.nrc.Deadline;
import beth.rewrite.QueryPair;
import beth.rewrite.RewriteProblem;
import beth.rewrite.refute.ExampleDatabase;
import beth.rewrite.refute.SampleDatabases;
import beth.rewrite.task.RewriteTask;
import beth.sql.Algebra;
import beth.sql.script.ScriptReader;
import beth.synth.Options;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Comparisons of two queries, with PostgreSQL as the judge. */
class CompareOnPostgresTest {
  private static final int DATABASES = 12;
  private static final int MUTANTS_A_REFERENCE = 3;
  private static final String REFERENCE = "-- reference: ";

  /** A pattern, and the slip that a rewriter might make in its place. */
  private static final List<List<String>> SLIPS =
      List.of(
          List.of("\\bsum\\(", "max("),
          List.of("\\b(sum|count)\\((?!distinct|\\*)", "$1(distinct "),
          List.of("\\bmax\\(", "min("),
          List.of("\\bmin\\(", "max("),
          List.of("\\bcount\\([^()]+\\)", "count(*)"),
          List.of("\\bdistinct (?!from)", ""),
          List.of("\\bselect (?!distinct)", "select distinct "),
          List.of("\\b(left|full) join", "join"),
          List.of("\\b(union|except|intersect) all", "$1"),
          List.of("(?<!between .{1,30}) and ", " or "),
          List.of(" ([<>]) ", " $1= "),
          List.of(" ([<>])= ", " $1 "),
          List.of(" = ", " <> "),
          List.of(" [-*] ", " + "),
          List.of(", 0\\)", ", null)"));

  @Test
  void aMutantOfAReferenceThatDiffersIsRefuted() throws Exception {
    Random random = new Random(1);
    int refuted = 0;
    try (Engine engine = new Engine(true);
        Stream<Path> files = Files.list(Path.of("specs/bags"))) {
      for (Path file : files.sorted().toList()) {
        String text = Files.readString(file);
        declare(engine, text);
        for (String mutant : mutants(text, random)) {
          refuted += isRefuted(engine, text + ";\n" + mutant) ? 1 : 0;
        }
      }
    }
    assertTrue(refuted > 50, refuted + " mutants differ");
  }

  private static List<String> mutants(String text, Random random) {
    List<String> all = new ArrayList<>();
    for (String line : text.lines().filter(note -> note.startsWith(REFERENCE)).toList()) {
      String sql = line.substring(REFERENCE.length());
      for (List<String> slip : SLIPS) {
        Pattern pattern = Pattern.compile(slip.get(0));
        for (MatchResult at : pattern.matcher(sql).results().toList()) {
          all.add(
              sql.substring(0, at.start())
                  + pattern.matcher(sql.substring(at.start())).replaceFirst(slip.get(1)));
        }
      }
    }
    Collections.shuffle(all, random);
    return all.subList(0, Math.min(all.size(), MUTANTS_A_REFERENCE));
  }

  /** Whether the last two queries differ on a sample. If so, Beth's database must show it too. */
  private static boolean isRefuted(Engine engine, String script) throws SQLException {
    QueryPair pair = pair(script);
    if (difference(engine, pair, samples(pair)).isEmpty()) {
      return false;
    }
    QueryPair.Finding finding =
        pair.compare(Options.DEFAULT, Deadline.after(Duration.ofMinutes(2)));
    List<String> inserts =
        assertInstanceOf(QueryPair.Different.class, finding, script)
            .difference()
            .database()
            .inserts();
    assertTrue(difference(engine, pair, List.of(inserts)).isPresent(), script + "\n" + inserts);
    return true;
  }

  @Test
  void thePairsThatTheRulesProveAreEqual() throws Exception {
    List<String> lines = Files.readAllLines(Path.of("src/test/resources/beth/rewrite/pairs.txt"));
    String schema =
        String.join("\n", lines.stream().filter(line -> line.startsWith("create ")).toList());
    try (Engine engine = new Engine(true)) {
      declare(engine, schema);
      for (String line : lines.stream().filter(text -> text.startsWith("= ")).toList()) {
        QueryPair pair = pair(schema + line.substring(2).replaceFirst(" \\|\\| ", ";"));
        assertEquals(Optional.empty(), difference(engine, pair, samples(pair)), line);
      }
    }
  }

  private static void declare(Engine engine, String script) throws SQLException {
    engine.declare(
        Stream.of(script.replaceAll("(?m)^--.*", "").split(";"))
            .filter(statement -> statement.matches("(?is)\\s*(create|alter).*"))
            .map(statement -> statement.replaceFirst("(?i)materialized view", "view"))
            .toList());
  }

  private static QueryPair pair(String script) {
    List<RewriteProblem> all =
        RewriteProblem.of(ScriptReader.read(script), RewriteProblem.Settings.DEFAULT);
    return new QueryPair(all.get(all.size() - 2), all.get(all.size() - 1));
  }

  private static List<List<String>> samples(QueryPair pair) {
    RewriteTask task = pair.first().task();
    return new SampleDatabases(task)
        .databases(Algebra.scanned(pair.second().task().query()), DATABASES).stream()
            .map(
                sample ->
                    ExampleDatabase.of(sample.database(), task.catalog()).orElseThrow().inserts())
            .toList();
  }

  /** The first database on which the queries return different bags. */
  private static Optional<List<String>> difference(
      Engine engine, QueryPair pair, List<List<String>> databases) throws SQLException {
    for (List<String> inserts : databases) {
      if (!engine.with(
          inserts,
          () ->
              engine
                  .rows(pair.first().text())
                  .matches(engine.rows(pair.second().text()), true, List.of()))) {
        return Optional.of(inserts);
      }
    }
    return Optional.empty();
  }
}
