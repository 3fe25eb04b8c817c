package beth.kernel;

import beth.logic.Sequent;

/** Evidence that a sequent is valid. Only {@link Kernel} makes one. */
public final class Proof {
  private final Sequent sequent;
  private final Derivation derivation;
  private final Inference root;
  private final boolean classical;

  Proof(Sequent sequent, Derivation derivation, Inference root, boolean classical) {
    this.sequent = sequent;
    this.derivation = derivation;
    this.root = root;
    this.classical = classical;
  }

  public Sequent sequent() {
    return sequent;
  }

  /** What the kernel was given. */
  public Derivation derivation() {
    return derivation;
  }

  public Inference root() {
    return root;
  }

  /** Whether some step is {@link Rule#MEMBER_CLASSICAL}. */
  public boolean classical() {
    return classical;
  }
}
