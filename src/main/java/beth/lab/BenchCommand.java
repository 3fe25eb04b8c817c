package beth.lab;

import beth.answer.ProblemPaths;
import beth.cli.Arguments;
import beth.cli.Command;
import beth.cli.Console;
import beth.cli.Status;
import beth.syntax.InputException;
import beth.syntax.Source;
import beth.syntax.UsageException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;

/** {@code beth bench}: the benchmark, whole or in parts. */
public final class BenchCommand implements Command {
  private static final List<String> FOLDERS =
      List.of("spec", "invert", "views", "refute", "classical", "order");

  @Override
  public Group group() {
    return Group.DEVELOPMENT;
  }

  @Override
  public String name() {
    return "bench";
  }

  @Override
  public String operands() {
    return "[FILE|DIR...]";
  }

  @Override
  public String summary() {
    return "Measure Beth beside Z3, cvc5 and E, and write tables and plots.";
  }

  @Override
  public String details() {
    return "The problems are by default those in these folders of specs:\n"
        + String.join(", ", FOLDERS)
        + ", hard.\nA whole run takes about half an hour, and needs an otherwise idle machine.";
  }

  @Override
  public Options options() {
    return new Options()
        .addOption(Arguments.option("only", "PARTS", "some of " + String.join(",", partNames())))
        .addOption(Arguments.option("timeout", "SECONDS", "the limit for each trial (default 10)"))
        .addOption(resultsOption());
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    Set<BenchmarkPart> parts = parts(arguments.values("only"));
    Path home = Path.of(System.getProperty("beth.home", "")).toAbsolutePath();
    Path specs = home.resolve("specs");
    boolean standard = arguments.operands().isEmpty();
    Setup setup =
        new Setup(
            home,
            problems(standard ? folders(FOLDERS, specs) : arguments.operands(), specs),
            standard ? problems(folders(List.of("hard"), specs), specs) : List.of(),
            arguments.seconds("timeout", Duration.ofSeconds(10)),
            results(arguments),
            console.err());
    for (BenchmarkPart part : parts) {
      console.out().println(part.run(setup));
      console.out().flush();
    }
    return Status.SUCCESS;
  }

  /** The option that {@link #results} reads. */
  static Option resultsOption() {
    return Arguments.option("results", "DIR", "the folder to write to (default results)");
  }

  static Path results(Arguments arguments) {
    return Arguments.path(arguments.value("results").orElse("results"));
  }

  private static List<String> partNames() {
    return Arrays.stream(BenchmarkPart.values())
        .map(part -> part.name().toLowerCase(Locale.ROOT))
        .toList();
  }

  private static Set<BenchmarkPart> parts(List<String> lists) {
    Set<BenchmarkPart> parts =
        lists.isEmpty() ? EnumSet.allOf(BenchmarkPart.class) : EnumSet.noneOf(BenchmarkPart.class);
    for (String list : lists) {
      for (String word : list.split(",", -1)) {
        if (!partNames().contains(word.strip())) {
          throw new UsageException(
              "--only takes some of " + String.join(", ", partNames()) + ", not '" + word + "'");
        }
        parts.add(BenchmarkPart.valueOf(word.strip().toUpperCase(Locale.ROOT)));
      }
    }
    return parts;
  }

  private static List<String> folders(List<String> names, Path specs) {
    return names.stream().map(name -> specs.resolve(name).toString()).toList();
  }

  private static List<Specimen> problems(List<String> paths, Path specs) throws IOException {
    List<Specimen> problems = new ArrayList<>();
    for (String entry : ProblemPaths.expand(paths)) {
      Path file = ProblemPaths.file(entry);
      if (entry.toLowerCase(Locale.ROOT).endsWith(".sql")) {
        throw new InputException(entry, "the benchmark takes only .beth files");
      }
      String name = file.startsWith(specs) ? specs.relativize(file).toString() : entry;
      Specimen problem = Specimen.of(new Source(name, Source.read(file).text()));
      if (problem.problem().tasks().size() != 1) {
        throw new InputException(entry, "the benchmark takes only files with exactly one task");
      }
      problems.add(problem);
    }
    return problems;
  }
}
