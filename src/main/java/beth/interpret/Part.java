package beth.interpret;

import beth.logic.Formula;
import beth.logic.Term;

/** How an interpretation describes one leaf of an output value. */
public sealed interface Part permits Family, Part.Copy, Part.Test, Part.Case, Part.Only {
  /** A literal, or an atom or a set of the input as it stands. */
  record Copy(Term term) implements Part {}

  /** The truth value of a formula. */
  record Test(Formula formula) implements Part {}

  /** One of two parts, as the condition decides. */
  record Case(Formula condition, Part yes, Part no) implements Part {}

  /** One leaf of the only member of a set, or else the default of the leaf's type. */
  record Only(Family family, int leaf) implements Part {}
}
