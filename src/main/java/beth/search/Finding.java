package beth.search;

import beth.kernel.Derivation;

/** What one search came to. Neither a derivation nor a model has been checked yet. */
sealed interface Finding {
  Finding NOTHING = new Nothing();

  /** Every branch closed. */
  record Derived(Derivation derivation) implements Finding {}

  /** A finite structure seems to satisfy the hypotheses and to deny the conclusion. */
  record Satisfied(Model model) implements Finding {}

  /** The search ran out of budget or of moves. */
  record Nothing() implements Finding {}
}
