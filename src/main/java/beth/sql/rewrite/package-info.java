/** Internal. Rewrites SQL queries over materialized views, or shows that there is no rewriting. */
@NullMarked
package beth.sql.rewrite;

import org.jspecify.annotations.NullMarked;
