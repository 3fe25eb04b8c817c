package beth.kernel;

import beth.logic.Formula;

/**
 * A named formula of a sequent, as it was when introduced: later substitutions are not applied to
 * it. A goal {@code t ∈ u} is held as its denial, {@code t ∉ u}.
 */
public record Hypothesis(String name, Formula formula, boolean goal) {}
