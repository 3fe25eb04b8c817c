package beth.kernel;

import java.util.Locale;

/** The rules of the calculus. {@link Kernel} draws each one above the method that checks it. */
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
  CHAIN;

  /** The name in proof files. */
  public String word() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
