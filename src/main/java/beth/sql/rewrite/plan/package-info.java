/** Internal. Schemas and queries with their names resolved, under SQL's own semantics. */
@NullMarked
package beth.sql.rewrite.plan;

import org.jspecify.annotations.NullMarked;
