package beth.cli;

import beth.data.run.Computation;
import beth.data.run.Definitions;
import beth.data.run.Inputs;
import beth.data.run.Outputs;
import beth.nrc.Expr;
import beth.nrc.Specification;
import java.io.IOException;
import java.util.List;
import org.apache.commons.cli.Options;

/** {@code beth eval}: computes a let from data, with no synthesis. */
final class EvalCommand extends DataCommand {
  @Override
  public String name() {
    return "eval";
  }

  @Override
  public String operands() {
    return "FILE NAME --input NAME=PATH...";
  }

  @Override
  public String summary() {
    return "Compute a let from data.";
  }

  @Override
  public Options options() {
    return options("the assumptions about the inputs");
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    List<String> operands = arguments.exactly("FILE", "NAME");
    Specification specification = ProgramFile.of(operands.get(0), arguments).specification();
    Inputs inputs = inputs(arguments, new Definitions(specification, List.of()).objects());
    Definitions definitions = new Definitions(specification, inputs.names());
    Expr.Name result = definitions.named(operands.get(1));
    Expr program = definitions.close(result);
    require(inputs, definitions.reads(program).keySet());
    Computation computation =
        new Computation(specification, inputs, settings(arguments), new Gauge(console));
    try (Outputs outputs = new Outputs(result, console.out(), arguments.has("guard-formulas"))) {
      open(outputs, result.name(), arguments);
      return status(computation.compute(program, outputs), console);
    }
  }
}
