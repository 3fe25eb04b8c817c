package beth.cli;

import beth.answer.ProblemFiles;
import beth.synth.Options;
import java.io.IOException;
import java.util.List;
import java.util.Locale;

/** {@code beth compare}: decides whether the last two queries of each file return the same rows. */
final class CompareCommand extends BatchCommand {
  @Override
  public String name() {
    return "compare";
  }

  @Override
  public String summary() {
    return "Prove two SQL queries equivalent, or show a database on which they differ.";
  }

  @Override
  public String details() {
    return """
        The queries are the last two of each file. A folder stands for the .sql files under it.
        Exit status: 2 if any input or option is bad, else 3 if any pair is unknown,
        else 1 if any is different, else 0.
        """;
  }

  @Override
  public org.apache.commons.cli.Options options() {
    return SqlFlags.withSchemaOptions(super.options());
  }

  @Override
  List<String> files(List<String> operands) throws IOException {
    return super.files(operands).stream()
        .filter(file -> operands.contains(file) || !file.toLowerCase(Locale.ROOT).endsWith(".beth"))
        .toList();
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    ProblemFiles files = SqlFlags.files(arguments);
    return run(arguments, console, path -> List.of(files.comparison(path)), Options.DEFAULT);
  }
}
