/** Internal. Proofs as text that can be stored, read and written by people. */
@NullMarked
package beth.prooffile;

import org.jspecify.annotations.NullMarked;
