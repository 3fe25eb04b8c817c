/** Internal. Jazzer targets for the readers, as docs/development.md describes. */
@NullMarked
package beth.fuzz;

import org.jspecify.annotations.NullMarked;
