package beth.cli;

import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Type;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.cli.Options;

/** {@code beth eval}: computes a let from data, with no synthesis. */
final class EvalCommand implements Command {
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
  public String details() {
    return Computation.DETAILS;
  }

  @Override
  public Options options() {
    return Computation.options("the assumptions about the inputs");
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    List<String> operands = arguments.exactly("FILE", "NAME");
    Specification specification = new ProgramFile(operands.get(0), arguments).specification();
    Map<String, Type> objects = new LinkedHashMap<>(specification.variables());
    specification.definitions().forEach((name, body) -> objects.put(name, body.type()));
    Inputs inputs = new Inputs(arguments, objects);
    Definitions definitions = new Definitions(specification, inputs.names());
    Expr.Name result = definitions.named(operands.get(1));
    Expr program = definitions.close(result);
    inputs.require(definitions.reads(program).keySet());
    Computation computation = new Computation(arguments, console, specification, inputs);
    try (Outputs outputs = new Outputs()) {
      outputs.open(arguments.values("output"), result);
      return computation.compute(program, outputs);
    }
  }
}
