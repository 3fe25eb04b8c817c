package beth.kernel;

/** The kernel's refusal of a step. */
public final class Rejection extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Derivation step;

  Rejection(Derivation step, String cause) {
    super("step " + step.label() + " (" + step.rule().word() + "): " + cause, null, false, false);
    this.step = step;
  }

  public Derivation step() {
    return step;
  }
}
