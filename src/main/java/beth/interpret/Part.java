package beth.interpret;

import beth.logic.Formula;
import beth.logic.Operation;
import beth.logic.Term;
import beth.nrc.Type;
import java.util.List;

/** How an interpretation describes one leaf of an output value. */
public sealed interface Part
    permits Family, Part.Copy, Part.Test, Part.Case, Part.Only, Part.Computed {
  /** A literal, an atom or a set of the input as it stands, or an atom computed from such. */
  record Copy(Term term) implements Part {}

  /** The truth value of a formula. */
  record Test(Formula formula) implements Part {}

  /** One of two parts, as the condition decides. */
  record Case(Formula condition, Part yes, Part no) implements Part {}

  /** An operation on atoms of the given types, of which some are no plain copies. */
  record Computed(Operation operation, List<Part> arguments, List<Type> types) implements Part {}

  /** One leaf of the only member of a set, or else the default of the leaf's type. */
  record Only(Family family, int leaf) implements Part {}
}
