/** Internal. Turns an extracted program into the one that a person would write. */
@NullMarked
package beth.simplify;

import org.jspecify.annotations.NullMarked;
