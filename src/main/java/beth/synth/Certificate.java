package beth.synth;

import beth.kernel.Derivation;
import beth.nrc.Expr;
import java.util.List;
import java.util.Optional;

/**
 * What a proof file holds.
 *
 * @param through the objects of the {@link Route}; if there are any, they are the target below
 * @param determinacy for each leaf of the target, a derivation that the inputs determine it
 * @param program a program with its own derivation; without one, the extracted program stands
 */
public record Certificate(
    List<String> through, List<Derivation> determinacy, Optional<Certified> program) {
  /** A program, and a derivation that it equals the target. */
  public record Certified(Expr program, Derivation equality) {}
}
