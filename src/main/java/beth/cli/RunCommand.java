package beth.cli;

import beth.data.run.Computation;
import beth.data.run.Inputs;
import beth.data.run.Outputs;
import beth.nrc.Expr;
import beth.nrc.Task;
import beth.syntax.UsageException;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.cli.Options;

/** {@code beth run}: synthesizes a program, and computes its target from data. */
final class RunCommand extends DataCommand {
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
  public Options options() {
    return options("the program's domain")
        .addOption(ProgramFile.taskOption())
        .addOption(Arguments.timeoutOption());
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    ProgramFile programs = ProgramFile.of(arguments.exactly("FILE").get(0), arguments);
    Task task = choose(programs.tasks(), arguments.values("input"));
    Inputs inputs = inputs(arguments, task.inputTypes());
    require(inputs, task.inputs());
    Computation.Settings settings = settings(arguments);
    Computation computation =
        new Computation(task.specification(), inputs, settings, new Gauge(console));
    Expr.Name result = new Expr.Name(task.name(), task.target().type());
    try (Outputs outputs = new Outputs(result, console.out(), arguments.has("guard-formulas"))) {
      open(outputs, result.name(), arguments);
      return programs.synthesize(
          List.of(task),
          settings.check(),
          console,
          (solved, found) -> status(computation.solve(solved, found, outputs), console));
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
        options.stream().map(option -> nameIn(option, task.inputs())).collect(Collectors.toSet());
    return given.equals(Set.copyOf(task.inputs()));
  }
}
