package beth.cli;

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
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.cli.Option;
import org.jspecify.annotations.Nullable;

/** The one place where a file becomes questions to answer, under the options that say how. */
final class ProblemFiles {
  private static final String STANDARD_INPUT = "-";

  private final RewriteProblem.Settings settings;
  private final List<Path> schemas;
  private final SqlDialect dialect;
  private @Nullable Declarations declarations;

  /**
   * What the queries of one SQL file share.
   *
   * @param skipped a line for each file with statements that cannot affect an answer
   */
  record SqlFile(String name, Path path, List<Diagnostic> warnings, List<String> skipped) {
    /** Empty if it cannot be read twice, or is too large to show. */
    Optional<String> text() {
      try {
        return Files.isRegularFile(path) ? Optional.of(Source.read(path).text()) : Optional.empty();
      } catch (InputException e) {
        return Optional.empty();
      }
    }
  }

  /** Reads the options of {@link #withOptions}, and the files of {@code --schema}. */
  ProblemFiles(Arguments arguments) {
    Map<String, Long> rows = new LinkedHashMap<>();
    for (String count : arguments.values("rows")) {
      int at = count.lastIndexOf('=');
      if (at < 1 || !count.substring(at + 1).matches("[0-9]{1,18}")) {
        throw new UsageException("--rows takes NAME=N, with a whole number N, not '" + count + "'");
      }
      rows.put(count.substring(0, at), Long.parseLong(count.substring(at + 1)));
    }
    if (Collections.frequency(arguments.values("schema"), STANDARD_INPUT)
            + Collections.frequency(arguments.operands(), STANDARD_INPUT)
        > 1) {
      throw new UsageException("standard input can be read only once");
    }
    this.settings =
        new RewriteProblem.Settings(arguments.values("keep"), arguments.has("exact"), rows);
    this.schemas = arguments.values("schema").stream().map(Arguments::path).toList();
    this.dialect = arguments.choice("dialect", SqlDialect.PORTABLE);
    if (!schemas.isEmpty()) {
      declarations();
    }
  }

  /** Some options, and those that say how to read SQL. */
  static org.apache.commons.cli.Options withSchemaOptions(org.apache.commons.cli.Options options) {
    return options
        .addOption(
            Arguments.option(
                "schema", "FILE", "SQL declarations, or a dump, to read before each .sql file"))
        .addOption(
            Arguments.option(
                "dialect", "NAME", "whose SQL it is: postgres, duckdb, sqlite or mysql"));
  }

  /** The same, and the one that says what a rewriting may read. */
  static org.apache.commons.cli.Options withOptions(org.apache.commons.cli.Options options) {
    return withSchemaOptions(options)
        .addOption(
            Arguments.option(
                "keep",
                "TABLE",
                "let the rewriting of a .sql query read this table too; '*' for all"));
  }

  static Option exactOption() {
    return Arguments.flag("exact", "accept only a rewriting that has the .sql query's duplicates");
  }

  private synchronized Declarations declarations() {
    if (declarations == null) {
      declarations = ScriptReader.schema(schemas, dialect);
    }
    return declarations;
  }

  static boolean isSql(Path path) {
    return path.toString().equals(STANDARD_INPUT)
        || path.toString().toLowerCase(Locale.ROOT).endsWith(".sql");
  }

  /**
   * The questions of a file in order, of which there is at least one.
   *
   * @throws InputException if the file as a whole cannot be used
   */
  List<DeterminacyQuestion> read(Path path) {
    if (isSql(path)) {
      return List.copyOf(queries(path));
    }
    Source source = Source.read(path);
    List<DeterminacyQuestion> questions = new ArrayList<>();
    for (Task task : Language.problem(source).tasks()) {
      questions.add(new TaskQuestion(source.text(), task));
    }
    if (questions.isEmpty()) {
      throw new InputException(
          source.name(), "there is no task; add a 'synthesize', 'rewrite' or 'invert' statement");
    }
    return questions;
  }

  List<SqlQuestion> queries(Path path) {
    Declarations schema = declarations();
    SqlScript script = ScriptReader.problem(schema, path);
    SqlFile file =
        new SqlFile(
            script.name(),
            path,
            Stream.concat(schema.warnings().stream(), script.warnings().stream()).toList(),
            Stream.concat(schema.skipped().stream(), script.skipped().stream()).toList());
    return RewriteProblem.of(script, settings).stream()
        .map(query -> new SqlQuestion(query, file))
        .toList();
  }
}
