package beth.synth;

/** The calculus that a proof keeps to. */
public enum Logic {
  /** The paper's calculus: one goal at a time. */
  INTUITIONISTIC,
  /** Outer goals stay open while inner ones are proved. */
  CLASSICAL
}
