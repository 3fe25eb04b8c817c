package beth.cli;

import beth.answer.ProblemFiles;
import beth.data.run.Definitions;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Problem;
import beth.nrc.Specification;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.syntax.InputException;
import beth.syntax.Language;
import beth.syntax.Source;
import beth.syntax.UsageException;
import beth.synth.Options;
import beth.synth.Review;
import beth.synth.Verdict;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import org.apache.commons.cli.Option;

/** The problem file of a command that needs its programs. */
final class ProgramFile {
  /** What a command does with a program. It returns one of {@link Status}. */
  interface Use {
    int with(Task task, Verdict.Synthesized found) throws IOException;
  }

  private final String file;
  private final OptionalInt number;
  private final Duration timeout;
  private final Problem problem;

  ProgramFile(String file, OptionalInt number, Duration timeout) {
    this.file = file;
    this.number = number;
    this.timeout = timeout;
    problem = problem(file);
  }

  static Problem problem(String file) {
    if (file.toLowerCase(Locale.ROOT).endsWith(".sql")) {
      throw new InputException(
          file, "this command takes a .beth file; 'beth synth' rewrites SQL to SQL");
    }
    return Language.problem(Source.read(Arguments.path(file)));
  }

  /** Under the options {@code --task} and {@code --timeout}. */
  static ProgramFile of(String file, Arguments arguments) {
    OptionalInt number =
        arguments.has("task") ? OptionalInt.of(arguments.count("task", 1)) : OptionalInt.empty();
    return new ProgramFile(file, number, arguments.timeout());
  }

  /** How a command shows a program. */
  interface Translation {
    String of(String name, Expr program, Map<String, Type> inputs);
  }

  /** Prints the programs of the operands {@code FILE}, or the let of {@code FILE NAME}. */
  static int print(Arguments arguments, Console console, Translation translation)
      throws IOException {
    boolean named = arguments.operands().size() > 1;
    List<String> operands = named ? arguments.exactly("FILE", "NAME") : arguments.exactly("FILE");
    ProgramFile programs = of(operands.get(0), arguments);
    if (named) {
      Definitions definitions = new Definitions(programs.specification(), List.of());
      Expr program = definitions.close(definitions.named(operands.get(1)));
      console.out().print(translation.of(operands.get(1), program, definitions.reads(program)));
      return Status.SUCCESS;
    }
    return programs.synthesize(
        programs.tasks(),
        false,
        console,
        (task, found) -> {
          console.out().print(translation.of(task.name(), found.program(), task.inputTypes()));
          return Status.SUCCESS;
        });
  }

  static Option taskOption() {
    return Arguments.option("task", "N", "which of the file's tasks, counted from 1");
  }

  Specification specification() {
    return problem.specification();
  }

  /** The task that {@code --task} picks, or else all, of which there is at least one. */
  List<Task> tasks() {
    List<Task> tasks = ProblemFiles.tasks(file, problem);
    if (number.orElse(1) > tasks.size()) {
      throw new UsageException(
          "there is no task " + number.getAsInt() + ": the file has " + tasks.size());
    }
    return number.isPresent() ? List.of(tasks.get(number.getAsInt() - 1)) : tasks;
  }

  /** Uses the program of each task, says why where there is none, and returns the worst status. */
  int synthesize(List<Task> tasks, boolean domain, Console console, Use use) throws IOException {
    Options options = Options.DEFAULT.withDomain(domain).withCandidates(task -> List.of());
    int status = Status.SUCCESS;
    for (Task task : tasks) {
      Review review = Review.of(problem, task, options, Deadline.after(timeout));
      for (String warning : review.warnings()) {
        console
            .err()
            .println(console.errColours().note("warning: " + file + ": " + warning, false));
      }
      Verdict verdict = review.verdict();
      String subject = file + ": " + task.name();
      if (verdict instanceof Verdict.Synthesized found) {
        status = Math.max(status, use.with(task, found));
      } else if (verdict instanceof Verdict.Unknown unknown) {
        console.err().println(subject + ": no program was found: " + unknown.reason());
        status = Status.UNKNOWN;
      } else {
        console
            .err()
            .println(
                subject
                    + ": there is no program, as the inputs do not determine it; 'beth synth' shows"
                    + " why");
        status = Math.max(status, Status.NEGATIVE);
      }
    }
    return status;
  }
}
