/**
 * Internal. Untrusted search for derivations and for finite models.
 *
 * <p>A tableau's branch describes a finite structure, and only formulas that fail in it are acted
 * on. If none fails, the structure is a counterexample. Moves that invent no element and do not
 * really split come first. The rest go by their distance from the innermost goal, with every few
 * choices given to the oldest, for fairness. Outer goals stay open; if the proof used one, a second
 * search without them looks for an intuitionistic proof. Terms with equal arguments are merged by
 * congruence, and inequalities are solved by elimination, whose conflicts are the coefficients of a
 * {@code farkas} step. An extremum is taken when an element is wanted beyond one that was itself
 * invented to lie beyond a third. In a claim, which needs no interpolant, a disjunction is split by
 * a cut on a literal, so that later cases know it to be false.
 *
 * <p>Bounded search encodes exactly the instances whose variables have small sets. Views are
 * compared as formulas, so they may be larger. It finds the counterexamples in which invented
 * elements must coincide, where a branch would grow for ever.
 *
 * <p>Guided search needs a model for each leaf of the proof, and so comes last. Z3 chooses its
 * premises (a minimal set that leaves no small countermodel), its branches, and its witnesses (a
 * member is tried for a goal only if it equals the goal's element in every small structure that
 * extends the branch).
 */
@NullMarked
package beth.search;

import org.jspecify.annotations.NullMarked;
