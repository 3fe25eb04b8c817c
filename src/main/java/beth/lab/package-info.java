/**
 * Tools for Beth's own development, outside the library's jar: benchmarks, generated problems, and
 * the judging of answers by evaluation.
 *
 * <p>The soak's random problems come in six families. All but the first are solvable by
 * construction; a quarter then lose an assumption or an input, and may go either way.
 *
 * <ul>
 *   <li>Arbitrary: unrelated views, constraints and query.
 *   <li>Composed: a query over views, restated over their hidden tables.
 *   <li>Migration: one or two lossless schema changes, at any depth, to be inverted.
 *   <li>Described: a set described by two inclusions, at times through a hidden variable.
 *   <li>Cases: a set of sets that only an argument by cases fixes.
 *   <li>Scalar: an atom, a record or a truth value.
 * </ul>
 */
@NullMarked
package beth.lab;

import org.jspecify.annotations.NullMarked;
