package beth.cli;

import beth.interpret.Interpretation;
import beth.interpret.InterpretationText;
import java.io.IOException;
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
    return new Options().addOption(ProgramFile.taskOption()).addOption(Arguments.timeoutOption());
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    return ProgramFile.print(
        arguments,
        console,
        (name, program, inputs) ->
            InterpretationText.of(name, Interpretation.ofLets(program, inputs)));
  }
}
