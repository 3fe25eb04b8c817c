/** Internal. Jazzer targets for the readers, as docs/fuzzing.md describes. */
@NullMarked
package beth.fuzz;

import org.jspecify.annotations.NullMarked;
