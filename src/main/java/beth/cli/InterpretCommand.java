package beth.cli;

import beth.interpret.Interpretation;
import beth.interpret.InterpretationText;
import beth.nrc.Expr;
import beth.nrc.Type;
import java.io.IOException;
import java.util.LinkedHashMap;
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
    return new Options().addOption(ProgramFile.taskOption()).addOption(Arguments.timeoutOption());
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    return ProgramFile.print(
        arguments,
        console,
        (name, program, inputs) -> InterpretationText.of(name, composed(program, inputs)));
  }

  /** A chain of lets is the composition of the interpretations of its links. */
  private static Interpretation composed(Expr program, Map<String, Type> inputs) {
    if (!(program instanceof Expr.Let let) || inputs.containsKey(let.name())) {
      return Interpretation.of(program, inputs);
    }
    Map<String, Type> more = new LinkedHashMap<>(inputs);
    more.put(let.name(), let.value().type());
    return composed(let.body(), more).compose(let.name(), Interpretation.of(let.value(), inputs));
  }
}
