/** Internal. Counterexamples: confirmed by the evaluator, shrunk, and answered with suggestions. */
@NullMarked
package beth.refute;

import org.jspecify.annotations.NullMarked;
