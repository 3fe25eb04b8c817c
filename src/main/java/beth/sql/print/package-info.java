/**
 * Internal. Writes the algebra as the SQL that a person would. Nothing here is trusted: a rewriting
 * is read again before it is proved.
 */
@NullMarked
package beth.sql.print;

import org.jspecify.annotations.NullMarked;
