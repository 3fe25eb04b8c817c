/** Internal. From plans to NRC, with NULL as a reserved literal. */
@NullMarked
package beth.sql.rewrite.encode;

import org.jspecify.annotations.NullMarked;
