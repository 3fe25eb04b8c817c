package beth.cli;

import beth.compile.Dialect;
import beth.compile.Script;
import java.io.IOException;
import org.apache.commons.cli.Options;

/** {@code beth sql}: a program as SQL, for an engine that the user runs. */
final class SqlCommand implements Command {
  @Override
  public Group group() {
    return Group.DATA;
  }

  @Override
  public String name() {
    return "sql";
  }

  @Override
  public String operands() {
    return "FILE [NAME]";
  }

  @Override
  public String summary() {
    return "Print the synthesized program, or the let NAME, as SQL.";
  }

  @Override
  public String details() {
    return "The SQL reads a table for each input, and checks nothing. See docs/spark.md.";
  }

  @Override
  public Options options() {
    return new Options()
        .addOption(Arguments.option("dialect", "NAME", "duckdb (default) or spark"))
        .addOption(ProgramFile.taskOption())
        .addOption(Arguments.timeoutOption());
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    Dialect dialect = arguments.choice("dialect", Dialect.DUCKDB);
    return ProgramFile.print(
        arguments, console, (name, program, inputs) -> Script.of(name, program, inputs, dialect));
  }
}
