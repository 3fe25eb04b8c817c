/** Internal. Reads the text of queries and expressions into the typed algebra. It is trusted. */
@NullMarked
package beth.sql.read;

import org.jspecify.annotations.NullMarked;
