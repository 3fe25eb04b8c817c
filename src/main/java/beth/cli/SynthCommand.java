package beth.cli;

import beth.search.Statistics;
import beth.synth.Logic;
import beth.synth.Options;
import beth.synth.Search;
import java.io.IOException;

/** {@code beth synth}: answers every task of some files and folders. */
final class SynthCommand extends BatchCommand {
  @Override
  public String name() {
    return "synth";
  }

  @Override
  public String summary() {
    return "Find a program for each task, or two instances that show there is none.";
  }

  @Override
  public String details() {
    return """
        A folder stands for the .beth and .sql files under it, in sorted order,
        and - for SQL on standard input.

        Exit status: 2 if any input or option is bad, else 3 if any task is unknown,
        else 1 if any is refuted, else 0.
        """;
  }

  @Override
  public org.apache.commons.cli.Options options() {
    return SqlFlags.withOptions(
            super.options()
                .addOption(
                    Arguments.option(
                        "logic",
                        "LOGIC",
                        "intuitionistic, or classical (the default), which allows both"))
                .addOption(
                    Arguments.option(
                        "search",
                        "SEARCH",
                        "auto (the default); tableau, without Z3; or guided, by Z3 alone"))
                .addOption(Arguments.flag("stats", "show each engine's work, Z3 queries and wins"))
                .addOption(
                    Arguments.flag("raw", "print programs as extracted, without simplifying them")))
        .addOption(SqlFlags.exactOption())
        .addOption(
            Arguments.option(
                "rows",
                "NAME=N",
                "how many rows a view or table has, to choose the cheapest rewriting"));
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    Statistics statistics = new Statistics();
    Options options =
        Options.DEFAULT
            .withLogic(arguments.choice("logic", Logic.CLASSICAL))
            .withEngines(arguments.choice("search", Search.AUTO).engines())
            .withStatistics(statistics)
            .withSimplify(!arguments.has("raw"));
    int status = run(arguments, console, SqlFlags.files(arguments)::read, options);
    if (arguments.has("stats")) {
      console.err().println("\n" + Tally.table(statistics));
    }
    return status;
  }
}
