/** Internal. Reads SQL scripts and dumps into catalogs and queries. */
@NullMarked
package beth.sql.script;

import org.jspecify.annotations.NullMarked;
