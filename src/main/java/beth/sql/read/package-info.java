/**
 * Internal. Reads the text of queries and expressions into the typed algebra. It is trusted.
 *
 * <p>The parser is Beth's own, because every token must be accounted for. JSqlParser 5.4 drops
 * {@code NATURAL} in {@code natural inner join}, and reads {@code a ~~ 'x'} as {@code a ~ ~'x'}.
 */
@NullMarked
package beth.sql.read;

import org.jspecify.annotations.NullMarked;
