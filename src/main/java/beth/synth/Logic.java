package beth.synth;

import beth.kernel.Theorem;
import java.util.Locale;

/** The calculus that a proof keeps to. */
public enum Logic {
  /** The paper's calculus: one goal at a time. */
  INTUITIONISTIC,
  /** Outer goals stay open while inner ones are proved. */
  CLASSICAL;

  /** The calculus of a theorem's proofs. */
  public static Logic of(Theorem theorem) {
    return theorem.classical() ? CLASSICAL : INTUITIONISTIC;
  }

  /** The name that users see. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
