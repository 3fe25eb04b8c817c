package beth.synth;

import beth.nrc.Expr;
import beth.refute.Counterexample;
import java.util.List;
import java.util.Optional;

/** The answer to a task. */
public sealed interface Verdict {
  /**
   * The inputs determine the target.
   *
   * @param program reads only the inputs, and equals the target whenever the assumptions hold
   * @param domain a formula over the inputs that holds exactly when a solution exists
   */
  record Synthesized(Expr program, Logic logic, Optional<Expr> domain, Certificate certificate)
      implements Verdict {}

  /**
   * The inputs do not determine the target.
   *
   * @param suggestions statements, each of which is proved to make the task solvable
   */
  record Refuted(Counterexample counterexample, List<String> suggestions) implements Verdict {}

  /** Neither was shown. */
  record Unknown(String reason) implements Verdict {}
}
