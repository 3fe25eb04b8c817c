package beth.synth;

import beth.kernel.Rule;
import beth.kernel.Theorem;
import java.util.Locale;
import java.util.stream.Collectors;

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

  /** The name of a theorem's calculus, with any rule that it uses which needs sets to be finite. */
  public static String withAxioms(Theorem theorem) {
    String rules = theorem.axioms().stream().map(Rule::word).collect(Collectors.joining(" and "));
    return of(theorem).word()
        + (rules.isEmpty() ? "" : ", with " + rules + " members of finite sets");
  }

  /** The name that users see. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
