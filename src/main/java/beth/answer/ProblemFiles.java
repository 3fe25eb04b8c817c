package beth.answer;

import beth.nrc.Problem;
import beth.nrc.Task;
import beth.rewrite.RewriteProblem;
import beth.sql.SqlDialect;
import beth.sql.script.Declarations;
import beth.sql.script.ScriptReader;
import beth.sql.script.SqlScript;
import beth.syntax.Diagnostic;
import beth.syntax.InputException;
import beth.syntax.Language;
import beth.syntax.Source;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The one place where a file becomes questions to answer, under the settings that say how. */
public final class ProblemFiles {
  public static final String STANDARD_INPUT = "-";

  private final RewriteProblem.Settings settings;
  private final List<Path> schemas;
  private final SqlDialect dialect;
  private @Nullable Declarations declarations;

  /**
   * What the queries of one SQL file share.
   *
   * @param skipped a line for each file with statements that cannot affect an answer
   */
  public record SqlFile(
      String name,
      Supplier<Optional<String>> source,
      List<Diagnostic> warnings,
      List<String> skipped) {
    /** Empty if it cannot be read twice, or is too large to show. */
    Optional<String> text() {
      return source.get();
    }
  }

  /** Reads the files of declarations that come before those of each SQL file, if there are any. */
  public ProblemFiles(List<Path> schemas, SqlDialect dialect, RewriteProblem.Settings settings) {
    this.schemas = schemas;
    this.dialect = dialect;
    this.settings = settings;
    if (!schemas.isEmpty()) {
      declarations();
    }
  }

  private synchronized Declarations declarations() {
    if (declarations == null) {
      declarations = ScriptReader.schema(schemas, dialect);
    }
    return declarations;
  }

  public static boolean isSql(Path path) {
    return path.toString().equals(STANDARD_INPUT)
        || path.toString().toLowerCase(Locale.ROOT).endsWith(".sql");
  }

  /**
   * The questions of a file in order, of which there is at least one.
   *
   * @throws InputException if the file as a whole cannot be used
   */
  public List<DeterminacyQuestion> read(Path path) {
    if (isSql(path)) {
      return List.copyOf(queries(path));
    }
    Source source = Source.read(path);
    List<DeterminacyQuestion> questions = new ArrayList<>();
    Problem problem = Language.problem(source);
    for (Task task : tasks(source.name(), problem)) {
      questions.add(new TaskQuestion(source, problem, task));
    }
    return questions;
  }

  /** The tasks of a file, which must have one. */
  public static List<Task> tasks(String file, Problem problem) {
    if (problem.tasks().isEmpty()) {
      throw new InputException(
          file, "there is no task; add a 'synthesize', 'rewrite' or 'invert' statement");
    }
    return problem.tasks();
  }

  /** Whether the last two queries of a file are equivalent. */
  public ComparisonQuestion comparison(Path path) {
    List<SqlQuestion> queries = queries(path);
    int count = queries.size();
    if (count < 2) {
      throw new InputException(
          queries.get(0).file().name(),
          "there is one query; add the one to compare it with to the same file");
    }
    return new ComparisonQuestion(queries.get(count - 2), queries.get(count - 1), count);
  }

  public List<SqlQuestion> queries(Path path) {
    return queries(ScriptReader.problem(declarations(), path), () -> text(path));
  }

  public List<SqlQuestion> queries(Source source) {
    return queries(ScriptReader.problem(declarations(), source), () -> Optional.of(source.text()));
  }

  private static Optional<String> text(Path path) {
    try {
      return Files.isRegularFile(path) ? Optional.of(Source.read(path).text()) : Optional.empty();
    } catch (InputException e) {
      return Optional.empty();
    }
  }

  private List<SqlQuestion> queries(SqlScript script, Supplier<Optional<String>> text) {
    Declarations schema = declarations();
    SqlFile file =
        new SqlFile(
            script.name(),
            text,
            Stream.concat(schema.warnings().stream(), script.warnings().stream()).toList(),
            Stream.concat(schema.skipped().stream(), script.skipped().stream()).toList());
    return RewriteProblem.of(script, settings).stream()
        .map(query -> new SqlQuestion(query, file))
        .toList();
  }
}
