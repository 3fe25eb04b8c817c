package beth.synth;

import beth.kernel.Theorem;
import beth.nrc.Expr;
import beth.refute.Counterexample;
import beth.search.Prover;
import java.util.List;
import java.util.Optional;

/** The answer to a task. */
public sealed interface Verdict {
  /**
   * The inputs determine the target.
   *
   * @param program reads only the inputs, and equals the target whenever the assumptions hold
   * @param domain a formula over the inputs that holds exactly when a solution exists
   * @param search what found the proof
   */
  record Synthesized(Expr program, Optional<Expr> domain, Theorem theorem, Prover.Engine search)
      implements Verdict {
    /** What users are told of a program that is not {@link #certified}. */
    public static final String UNCERTIFIED =
        "not certified: the kernel proved that the inputs determine the target, but not that this"
            + " text equals it";

    public Logic logic() {
      return Logic.of(theorem);
    }

    /** Whether the kernel proved the program itself equal to the target. */
    public boolean certified() {
      return theorem.certified().filter(program::equals).isPresent();
    }
  }

  /**
   * The inputs do not determine the target.
   *
   * @param suggestions statements, each of which is proved to make the task solvable
   * @param search what found the counterexample
   */
  record Refuted(Counterexample counterexample, List<String> suggestions, Prover.Engine search)
      implements Verdict {}

  /** Neither was shown. */
  record Unknown(String reason) implements Verdict {}
}
