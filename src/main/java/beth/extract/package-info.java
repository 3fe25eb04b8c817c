/** Internal. Interpolants and programs from kernel proofs. */
@NullMarked
package beth.extract;

import org.jspecify.annotations.NullMarked;
