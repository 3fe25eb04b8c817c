/** Internal. The typed, immutable algebra in which SQL is read, rewritten, run and printed. */
@NullMarked
package beth.sql;

import org.jspecify.annotations.NullMarked;
