/**
 * Internal. Guesses rewritings by matching views against the query in a normal form. Nothing here
 * is trusted. A step that does not apply throws {@link beth.sql.UnsupportedSql}, as a failure of
 * typing does.
 */
@NullMarked
package beth.rewrite.match;

import org.jspecify.annotations.NullMarked;
