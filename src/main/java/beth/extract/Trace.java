package beth.extract;

import beth.kernel.Hypothesis;
import beth.kernel.Inference;
import beth.nrc.Expr;
import java.util.IdentityHashMap;
import java.util.Optional;

/** What extraction found at each step of a proof, for showing to people. */
public final class Trace {
  private final IdentityHashMap<Inference, Expr> interpolants = new IdentityHashMap<>();
  private final IdentityHashMap<Inference, Expr> bounds = new IdentityHashMap<>();
  private final IdentityHashMap<Hypothesis, Side> sides = new IdentityHashMap<>();

  /** The Δ0 interpolant of the subproof that starts at a step. */
  public Optional<Expr> interpolant(Inference step) {
    return Optional.ofNullable(interpolants.get(step));
  }

  /** The set that holds the element of the goal, at the steps where one is extracted. */
  public Optional<Expr> bound(Inference step) {
    return Optional.ofNullable(bounds.get(step));
  }

  /** The side of a hypothesis, or of the set that a goal is about. */
  public Side side(Hypothesis hypothesis) {
    return sides.getOrDefault(
        hypothesis, hypothesis.name().startsWith("R") ? Side.RIGHT : Side.LEFT);
  }

  void noteInterpolant(Inference step, Expr interpolant) {
    interpolants.putIfAbsent(step, interpolant);
  }

  void noteBound(Inference step, Expr bound) {
    bounds.putIfAbsent(step, bound);
  }

  void noteSide(Hypothesis hypothesis, Side side) {
    sides.putIfAbsent(hypothesis, side);
  }
}
