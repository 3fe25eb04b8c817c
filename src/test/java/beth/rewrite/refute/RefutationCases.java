package beth.rewrite.refute;

import beth.nrc.Deadline;
import beth.rewrite.task.RewriteTask;
import beth.sql.Relation;
import beth.sql.SqlDialect;
import beth.sql.script.ScriptQuery;
import beth.sql.script.ScriptReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Problems for the tests of the refuter, and the steps that those share. */
public final class RefutationCases {
  private static final int ROUNDS = 10;

  private RefutationCases() {}

  /** A script whose last statement is the query, with any options in its comments. */
  public record Case(String name, String script) {
    public RewriteTask task() {
      return RefutationCases.task(script, SqlDialect.PORTABLE);
    }

    @Override
    public String toString() {
      return name;
    }
  }

  /** Problems that have no rewriting. */
  public static List<Case> undetermined() throws IOException {
    List<String> paragraphs =
        List.of(
            Files.readString(Path.of("src/test/resources/refute/undetermined.txt"))
                .split("\n\n", -1));
    String tables = paragraphs.get(0).replaceFirst("#.*", "");
    return paragraphs.stream()
        .skip(1)
        .map(text -> new Case(text.substring(3, text.indexOf('\n')), tables + "\n" + text))
        .toList();
  }

  public static RewriteTask task(String script, SqlDialect dialect) {
    List<ScriptQuery> queries = ScriptReader.read(script, dialect).queries();
    ScriptQuery query = queries.get(queries.size() - 1);
    List<String> kept =
        script
            .lines()
            .filter(line -> line.startsWith("-- keep: "))
            .flatMap(line -> Stream.of(line.substring(9).split("[ ,]+")))
            .toList();
    List<Relation> relations = query.catalog().relations();
    List<Relation> inputs =
        Stream.concat(
                relations.stream()
                    .filter(relation -> relation.kind() == Relation.Kind.MATERIALIZED_VIEW),
                relations.stream().filter(relation -> kept.contains(relation.toString())))
            .toList();
    return new RewriteTask(
        query.catalog(), query.plan(), inputs, script.contains("-- exact"), Map.of());
  }

  public static Optional<DatabasePair> refute(RewriteTask task, int rounds) {
    SqlRefuter refuter = new SqlRefuter(task, Deadline.never());
    return IntStream.range(0, rounds)
        .mapToObj(refuter::search)
        .filter(Optional::isPresent)
        .findFirst()
        .flatMap(pair -> pair);
  }

  public static DatabasePair refute(RewriteTask task) {
    return refute(task, ROUNDS).orElseThrow(() -> new AssertionError("no counterexample"));
  }
}
