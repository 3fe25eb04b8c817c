package beth.cli;

import beth.answer.Description;
import beth.answer.Json;
import beth.answer.Supervisor;
import beth.interpolate.Interpolator;
import beth.interpolate.Partition;
import beth.interpolate.Phrases;
import beth.nrc.Deadline;
import beth.nrc.LimitExceeded;
import beth.nrc.Problem;
import beth.syntax.Source;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.cli.Options;

/** {@code beth interpolate}: Δ0 and higher-type interpolation. */
final class InterpolateCommand implements Command {
  @Override
  public String name() {
    return "interpolate";
  }

  @Override
  public String operands() {
    return "FILE LEFT RIGHT [GOAL]";
  }

  @Override
  public String summary() {
    return "Find a formula or a value between two formulas, over the variables that they share.";
  }

  @Override
  public String details() {
    return """
    LEFT, RIGHT and GOAL are formulas over the names of FILE. The answer is E:

      no goal      LEFT implies E, and RIGHT implies not E
      t = u        LEFT and RIGHT imply t = E and E = u
      t subset u   LEFT and RIGHT imply t subset E and E subset u
      t in u       LEFT and RIGHT imply t in E and E subset u

    Exit status: 0 if E is found, 1 if refuted, 2 if an input is bad, 3 if unknown.
    """;
  }

  @Override
  public Options options() {
    return new Options()
        .addOption(Arguments.flag("json", "print one JSON object"))
        .addOption(Arguments.timeoutOption());
  }

  @Override
  public int run(Arguments arguments, Console console) {
    boolean goal = arguments.operands().size() > 3;
    List<String> operands =
        goal
            ? arguments.exactly("FILE", "LEFT", "RIGHT", "GOAL")
            : arguments.exactly("FILE", "LEFT", "RIGHT");
    Problem problem = ProgramFile.problem(operands.get(0));
    Phrases phrases = new Phrases(problem);
    Partition partition =
        new Partition(
            problem.specification(),
            phrases.formula(new Source("LEFT", operands.get(1))),
            phrases.formula(new Source("RIGHT", operands.get(2))),
            goal ? phrases.goal(new Source("GOAL", operands.get(3))) : null);
    Interpolator.Outcome outcome = answer(partition, arguments.timeout());
    boolean found = outcome instanceof Interpolator.Found;
    boolean refuted = outcome instanceof Interpolator.Refuted;
    String verdict = found ? "found" : refuted ? "refuted" : "unknown";
    Description description = Description.of(partition, outcome);
    Map<String, Object> json = new LinkedHashMap<>(Map.of("verdict", verdict));
    json.putAll(description.json());
    console
        .out()
        .println(
            arguments.has("json")
                ? Json.line(json)
                : (found ? "" : verdict + ": ") + description.text());
    return found ? Status.SUCCESS : refuted ? Status.NEGATIVE : Status.UNKNOWN;
  }

  private static Interpolator.Outcome answer(Partition partition, Duration limit) {
    try {
      return Supervisor.call(
          Deadline.after(limit), deadline -> Interpolator.answer(partition, deadline));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return new Interpolator.Unknown("the search was interrupted");
    } catch (Deadline.Expired | LimitExceeded e) {
      return new Interpolator.Unknown(String.valueOf(e.getMessage()));
    }
  }
}
