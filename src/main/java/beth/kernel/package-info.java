/**
 * Internal. The trusted proof checker. Only this package can make a proof.
 *
 * <p>Each rule of Section 4 of Benedikt and Pradic (POPL 2021) has a counterpart:
 *
 * <ul>
 *   <li>Contraction and weakening: no rule uses up a hypothesis, or needs all of them.
 *   <li>∈-R is {@code member}. It is used at every type, since the paper has no right rule for
 *       membership at a product type. It goes leaf by leaf, which is =-R for products. Its side
 *       condition is =-R for atoms, its two premises for each set leaf are =-R for sets, and it has
 *       none for leaves that are the same term, which is the admissible =-r.
 *   <li>At the root, =-R is one sequent for each leaf, with an atom as its singleton, and the
 *       symmetry of the copies. ⊆-R is {@code subset}, and each premise of {@code member}.
 *   <li>⊥-L and ∨-L are {@code or}; ∧-L, ∀-L and ∃-L are {@code and}, {@code forall} and {@code
 *       exists}; =-subst is {@code subst}, which also takes equations of sets; ≠-L is {@code
 *       clash}.
 *   <li>×β, ×η and =-R for {@code Unit}: lowering expands records to their leaves once and for all.
 *   <li>The admissible ax is {@code member} for a goal and {@code differ} for a non-membership; a
 *       compound formula meets its negation by its own rules. A membership is a primitive
 *       hypothesis, for ∈-l. Lowering writes ⊆ with ∀ and ⇒ with ∨, for ⊆-l and ⇒-l.
 * </ul>
 */
@NullMarked
package beth.kernel;

import org.jspecify.annotations.NullMarked;
