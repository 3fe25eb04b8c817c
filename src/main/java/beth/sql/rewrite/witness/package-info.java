/** Internal. From counterexamples over codes to databases that an engine would accept. */
@NullMarked
package beth.sql.rewrite.witness;

import org.jspecify.annotations.NullMarked;
