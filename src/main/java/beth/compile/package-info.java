/** Internal. Compiles interpretations to SQL, as text, for DuckDB and Spark. */
@NullMarked
package beth.compile;

import org.jspecify.annotations.NullMarked;
