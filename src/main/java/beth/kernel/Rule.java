package beth.kernel;

import java.util.Locale;

/** The rules of the calculus. Each one is drawn above the method that checks it. */
public enum Rule {
  SUBSET,
  MEMBER,
  MEMBER_CLASSICAL,
  AND,
  OR,
  EXISTS,
  FORALL,
  SUBST,
  CLASH,
  DIFFER,
  COMPARE,
  CHAIN,
  CONGRUENCE,
  SPLIT,
  FARKAS,
  GREATEST,
  LEAST,
  CUT;

  /** Whether the rule holds only because sets are finite. */
  public boolean isAxiom() {
    return this == GREATEST || this == LEAST;
  }

  /** The name in proof files. */
  public String word() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
