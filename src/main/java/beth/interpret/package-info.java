/** Internal. Δ0 interpretations: flat descriptions of nested transformations. */
@NullMarked
package beth.interpret;

import org.jspecify.annotations.NullMarked;
