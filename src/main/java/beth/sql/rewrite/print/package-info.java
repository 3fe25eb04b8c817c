/** Internal. From synthesized programs back to SQL. */
@NullMarked
package beth.sql.rewrite.print;

import org.jspecify.annotations.NullMarked;
