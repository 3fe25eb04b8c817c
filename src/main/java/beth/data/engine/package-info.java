/** Internal. Runs programs on data, in embedded DuckDB or with the reference evaluator. */
@NullMarked
package beth.data.engine;

import org.jspecify.annotations.NullMarked;
