package beth.cli;

import beth.nrc.Deadline;
import beth.nrc.Problem;
import beth.nrc.Specification;
import beth.nrc.Task;
import beth.syntax.InputException;
import beth.syntax.Language;
import beth.syntax.Source;
import beth.synth.Options;
import beth.synth.Synthesizer;
import beth.synth.Verdict;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.apache.commons.cli.Option;

/** The problem file of a command that needs its programs. */
final class Programs {
  /** What a command does with a program. It returns one of {@link Status}. */
  interface Use {
    int with(Task task, Verdict.Synthesized found) throws IOException;
  }

  private final String file;
  private final Arguments arguments;
  private final Problem problem;

  Programs(String file, Arguments arguments) {
    if (file.toLowerCase(Locale.ROOT).endsWith(".sql")) {
      throw new InputException(
          file, "this command takes a .beth file; 'beth synth' rewrites SQL to SQL");
    }
    this.file = file;
    this.arguments = arguments;
    problem = Language.problem(Source.read(Arguments.path(file)));
  }

  /** The file named by the operands {@code FILE [NAME]}. */
  static Programs withOptionalName(Arguments arguments) {
    boolean named = arguments.operands().size() > 1;
    return new Programs(
        (named ? arguments.exactly("FILE", "NAME") : arguments.exactly("FILE")).get(0), arguments);
  }

  static Option taskOption() {
    return Arguments.option("task", "N", "which of the file's tasks, counted from 1");
  }

  Specification specification() {
    return problem.specification();
  }

  /** The task that {@code --task} picks, or else all, of which there is at least one. */
  List<Task> tasks() {
    List<Task> tasks = problem.tasks();
    int number = arguments.count("task", 1);
    if (tasks.isEmpty()) {
      throw new InputException(
          file, "there is no task; add a 'synthesize', 'rewrite' or 'invert' statement");
    } else if (number > tasks.size()) {
      throw new UsageException("there is no task " + number + ": the file has " + tasks.size());
    }
    return arguments.has("task") ? List.of(tasks.get(number - 1)) : tasks;
  }

  /** Uses the program of each task, says why where there is none, and returns the worst status. */
  int synthesize(List<Task> tasks, boolean domain, Console console, Use use) throws IOException {
    Options options = Options.DEFAULT.withDomain(domain).withCandidates(task -> List.of());
    int status = Status.SUCCESS;
    for (Task task : tasks) {
      Verdict verdict = Synthesizer.answer(task, options, Deadline.after(arguments.timeout()));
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
                    + ": there is no program, as the inputs do not determine it; 'beth synth' shows why");
        status = Math.max(status, Status.NEGATIVE);
      }
    }
    return status;
  }
}
