/**
 * Internal. The determinacy question in the input languages of general provers.
 *
 * <p>The question is the Δ0 formula from which Beth's own search starts: two copies of the problem
 * share only the inputs, and differ somewhere on the target. Its SMT-LIB logic is {@code UF};
 * {@code UFLIA} with order or sums; {@code UFNIA} with products of unknowns; and {@code AUFNIRA}
 * with {@code Number}. TPTP gets {@code $int} or {@code $real} likewise.
 *
 * <ul>
 *   <li>{@code Atom} and {@code String} are the uninterpreted sorts {@code atoms} and {@code
 *       strings}. Literals are distinct constants.
 *   <li>{@code Int} is built in if order or arithmetic occurs. Otherwise it is the uninterpreted
 *       sort {@code ints}, so that provers without arithmetic can read it.
 *   <li>{@code Number} is the reals. Every {@code Int} of such a task is a real too, with an axiom
 *       that it is whole.
 *   <li>A set type, {@code Bool} included, is an uninterpreted sort {@code setN}, with a predicate
 *       {@code in_setN} over the member's leaves and the set.
 *   <li>A record is a term for each leaf, that is, for each atom or set in it.
 *   <li>A {@code var}, or a {@code let} that is an input, is a constant {@code cN_name} for each
 *       leaf, where {@code _r} marks the second copy. Other lets and all defs are inlined.
 *   <li>Both copies share an uninterpreted {@code fN_name} for each function, and for each type an
 *       unconstrained constant for {@code get} of a set that is no singleton.
 * </ul>
 *
 * <p>Extensionality is no axiom, because Z3 decides more of the benchmark's problems if it is
 * written in where it can matter: two sets differ only by a member, and a value that holds sets is
 * absent from a set only if it differs from each member. In any model, merging the sets with equal
 * members keeps such formulas true, so the question is satisfiable exactly when the task has two
 * instances that disagree.
 */
@NullMarked
package beth.export;

import org.jspecify.annotations.NullMarked;
