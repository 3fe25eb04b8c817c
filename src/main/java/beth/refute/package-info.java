/**
 * Internal. Counterexamples: confirmed by the evaluator, shrunk, and answered with suggestions.
 *
 * <p>Samples are filed by their inputs, and each is followed by a mutant, with a row dropped or two
 * rows crossed. A counterexample is shrunk by dropping members and merging atoms. A large one is
 * first rebuilt from two copies of what one row of the target needs, in which some atoms change
 * places unseen by the inputs.
 */
@NullMarked
package beth.refute;

import org.jspecify.annotations.NullMarked;
