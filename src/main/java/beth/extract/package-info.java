/**
 * Internal. Interpolants and programs from kernel proofs.
 *
 * <p>A walk of the proof yields a Δ0 interpolant and a set that bounds the goal's element. The
 * program is the members of the bound that pass the interpolant. For a classical step the walk
 * follows the parameter collection of Benedikt, Pradic and Wernhard (PODS 2023). Where sums force a
 * term of one copy to equal a term of the other, the sum is solved for it, and that becomes a term
 * of the program.
 */
@NullMarked
package beth.extract;

import org.jspecify.annotations.NullMarked;
