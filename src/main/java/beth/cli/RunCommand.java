package beth.cli;

import beth.nrc.Expr;
import beth.nrc.Task;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.cli.Options;

/** {@code beth run}: synthesizes a program, and computes its target from data. */
final class RunCommand implements Command {
  @Override
  public String name() {
    return "run";
  }

  @Override
  public String operands() {
    return "FILE --input NAME=PATH...";
  }

  @Override
  public String summary() {
    return "Synthesize a program, and compute its target from data.";
  }

  @Override
  public String details() {
    return Computation.DETAILS;
  }

  @Override
  public Options options() {
    return Computation.options("the program's domain")
        .addOption(ProgramFile.taskOption())
        .addOption(Arguments.timeoutOption());
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    ProgramFile programs = new ProgramFile(arguments.exactly("FILE").get(0), arguments);
    Task task = choose(programs.tasks(), arguments.values("input"));
    Inputs inputs = new Inputs(arguments, task.inputTypes());
    inputs.require(task.inputs());
    Computation computation = new Computation(arguments, console, task.specification(), inputs);
    try (Outputs outputs = new Outputs()) {
      outputs.open(arguments.values("output"), new Expr.Name(task.name(), task.target().type()));
      return programs.synthesize(
          List.of(task),
          computation.checks(),
          console,
          (solved, found) -> computation.solve(solved, found, outputs));
    }
  }

  /** The only task, or the only one that has just these inputs. */
  private static Task choose(List<Task> tasks, List<String> options) {
    List<Task> fitting =
        tasks.stream().filter(task -> tasks.size() == 1 || fits(task, options)).toList();
    if (fitting.size() != 1) {
      throw new UsageException("the file has " + tasks.size() + " tasks; pick one with --task N");
    }
    return fitting.get(0);
  }

  private static boolean fits(Task task, List<String> options) {
    Set<String> given =
        options.stream()
            .map(option -> Inputs.nameIn(option, task.inputs()))
            .collect(Collectors.toSet());
    return given.equals(Set.copyOf(task.inputs()));
  }
}
