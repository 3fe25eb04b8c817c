package beth.cli;

import beth.interpret.Interpretation;
import beth.interpret.InterpretationText;
import beth.nrc.Expr;
import beth.syntax.Printer;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.commons.cli.Options;

/** {@code beth interpret}: a program as a Δ0 interpretation. */
final class InterpretCommand implements Command {
  @Override
  public String name() {
    return "interpret";
  }

  @Override
  public String operands() {
    return "FILE [NAME]";
  }

  @Override
  public String summary() {
    return "Print the synthesized program, or the let NAME, as a flat interpretation.";
  }

  @Override
  public Options options() {
    return new Options().addOption(Programs.taskOption()).addOption(Arguments.timeoutOption());
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    Programs programs = Programs.withOptionalName(arguments);
    if (arguments.operands().size() > 1) {
      Definitions definitions = new Definitions(programs.specification(), List.of());
      Expr.Name name = definitions.named(arguments.operands().get(1));
      console
          .out()
          .print(InterpretationText.of(Printer.name(name.name()), composed(name, definitions)));
      return Status.SUCCESS;
    }
    return programs.synthesize(
        programs.tasks(),
        false,
        console,
        (task, found) -> {
          Interpretation interpretation = Interpretation.of(found.program(), task.inputTypes());
          console.out().print(InterpretationText.of(task.name(), interpretation));
          return Status.SUCCESS;
        });
  }

  /** The composition of the interpretations of a let and of the lets that it reads. */
  private static Interpretation composed(Expr.Name name, Definitions definitions) {
    Interpretation whole = Interpretation.of(name, definitions.reads(name));
    for (Map.Entry<String, Expr> step : definitions.steps(name)) {
      Expr body = step.getValue();
      whole = whole.compose(step.getKey(), Interpretation.of(body, definitions.reads(body)));
    }
    return whole;
  }
}
