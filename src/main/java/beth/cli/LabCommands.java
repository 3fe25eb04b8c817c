package beth.cli;

import java.nio.file.Path;
import java.util.List;
import org.apache.commons.cli.Option;

/** The commands that measure Beth, test it and compare it with other provers. */
final class LabCommands {
  private LabCommands() {}

  static List<Command> all() {
    return List.of(new ExportCommand(), new BenchCommand(), new GrowCommand(), new SoakCommand());
  }

  /** The option that {@link #results} reads. */
  static Option resultsOption() {
    return Arguments.option("results", "DIR", "the folder to write to (default results)");
  }

  static Path results(Arguments arguments) {
    return Arguments.path(arguments.value("results").orElse("results"));
  }
}
