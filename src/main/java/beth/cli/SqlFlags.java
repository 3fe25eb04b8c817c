package beth.cli;

import beth.answer.ProblemFiles;
import beth.rewrite.RewriteProblem;
import beth.sql.SqlDialect;
import beth.syntax.UsageException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;

/** The options that say how to read SQL, which several commands share. */
final class SqlFlags {
  private SqlFlags() {}

  /** Some options, and those that say how to read SQL. */
  static Options withSchemaOptions(Options options) {
    return options
        .addOption(
            Arguments.option(
                "schema", "FILE", "SQL declarations, or a dump, to read before each .sql file"))
        .addOption(
            Arguments.option(
                "dialect", "NAME", "whose SQL it is: postgres, duckdb, sqlite or mysql"));
  }

  /** The same, and the one that says what a rewriting may read. */
  static Options withOptions(Options options) {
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

  /** The reader that these options and {@code --rows} describe. */
  static ProblemFiles files(Arguments arguments) {
    Map<String, Long> rows = new LinkedHashMap<>();
    for (String count : arguments.values("rows")) {
      int at = count.lastIndexOf('=');
      if (at < 1 || !count.substring(at + 1).matches("[0-9]{1,18}")) {
        throw new UsageException("--rows takes NAME=N, with a whole number N, not '" + count + "'");
      }
      rows.put(count.substring(0, at), Long.parseLong(count.substring(at + 1)));
    }
    if (Collections.frequency(arguments.values("schema"), ProblemFiles.STANDARD_INPUT)
            + Collections.frequency(arguments.operands(), ProblemFiles.STANDARD_INPUT)
        > 1) {
      throw new UsageException("standard input can be read only once");
    }
    return new ProblemFiles(
        arguments.values("schema").stream().map(Arguments::path).toList(),
        arguments.choice("dialect", SqlDialect.PORTABLE),
        new RewriteProblem.Settings(arguments.values("keep"), arguments.has("exact"), rows));
  }
}
