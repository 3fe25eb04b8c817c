package beth.cli;

import beth.answer.UndoQuestion;
import beth.sql.SqlDialect;
import beth.syntax.InputException;
import beth.syntax.UsageException;
import beth.synth.Options;
import beth.undo.MigrationHistory;
import beth.undo.MigrationStep;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

/** {@code beth undo}: prints the script that undoes each migration of a history. */
final class UndoCommand extends BatchCommand {
  @Override
  public String name() {
    return "undo";
  }

  @Override
  public String summary() {
    return "Print a proved script that undoes a SQL migration, or show the data that it loses.";
  }

  @Override
  public String details() {
    return """
    Each migration starts where the last ended. A folder stands for its migrations, by version.
    Exit status: 2 if any input or option is bad, else 3 if any migration is unknown, else 1 if
    any loses data, else 0.
    """;
  }

  @Override
  public org.apache.commons.cli.Options options() {
    return super.options()
        .addOption(
            Arguments.option(
                "schema", "FILE", "the declarations, or a dump, from before the first migration"))
        .addOption(Arguments.option("dialect", "NAME", "whose SQL it is: only postgres"))
        .addOption(Arguments.flag("guard", "make each script fail on rows that cannot go back"))
        .addOption(Arguments.option("output", "DIR", "write each script to a new file in DIR"));
  }

  @Override
  List<String> files(List<String> operands) {
    List<String> files = new ArrayList<>();
    for (String operand : operands) {
      Path path = Arguments.path(operand);
      files.addAll(
          Files.isDirectory(path)
              ? MigrationHistory.files(path).stream().map(Path::toString).toList()
              : List.of(operand));
    }
    return files;
  }

  static MigrationHistory history(Arguments arguments) {
    if (!arguments.choice("dialect", SqlDialect.PORTABLE).meansPostgres()) {
      throw new UsageException("migrations are read only as PostgreSQL's");
    }
    return new MigrationHistory(arguments.values("schema").stream().map(Arguments::path).toList());
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    MigrationHistory history = history(arguments);
    Optional<Path> output = arguments.value("output").map(Arguments::path);
    Map<Path, Supplier<MigrationStep>> steps = new HashMap<>();
    for (String file : files(arguments.operands())) {
      Path path = Arguments.path(file);
      if (steps.put(path, next(history, path)) != null) {
        throw new UsageException("the migration " + file + " is given twice");
      }
    }
    if (output.isPresent() && !Files.isDirectory(output.get())) {
      Files.createDirectories(output.get());
    }
    return run(
        arguments,
        console,
        path ->
            List.of(
                new UndoQuestion(
                    Objects.requireNonNull(steps.get(path)).get(), arguments.has("guard"), output)),
        Options.DEFAULT);
  }

  /** A file that cannot be read is reported in its turn. */
  private static Supplier<MigrationStep> next(MigrationHistory history, Path file) {
    try {
      MigrationStep step = history.next(file);
      return () -> step;
    } catch (InputException e) {
      return () -> {
        throw e;
      };
    }
  }
}
