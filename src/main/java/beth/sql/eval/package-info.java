/** Internal. Runs the algebra on small databases. Counterexamples and folded constants trust it. */
@NullMarked
package beth.sql.eval;

import org.jspecify.annotations.NullMarked;
