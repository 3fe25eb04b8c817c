package beth.cli;

import beth.nrc.Expr;
import beth.sql.Dialect;
import beth.sql.Script;
import java.io.IOException;
import java.util.List;
import org.apache.commons.cli.Options;

/** {@code beth sql}: a program as SQL, for an engine that the user runs. */
final class SqlCommand implements Command {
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
        .addOption(Programs.taskOption())
        .addOption(Arguments.timeoutOption());
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    Programs programs = Programs.withOptionalName(arguments);
    Dialect dialect = arguments.choice("dialect", Dialect.DUCKDB);
    if (arguments.operands().size() > 1) {
      Definitions definitions = new Definitions(programs.specification(), List.of());
      Expr.Name name = definitions.named(arguments.operands().get(1));
      Expr program = definitions.close(name);
      console.out().print(Script.of(name.name(), program, definitions.reads(program), dialect));
      return Status.SUCCESS;
    }
    return programs.synthesize(
        programs.tasks(),
        false,
        console,
        (task, found) -> {
          console.out().print(Script.of(task.name(), found.program(), task.inputTypes(), dialect));
          return Status.SUCCESS;
        });
  }
}
