/** Internal. The problem language as text: reading, type checking, printing and diagnostics. */
@NullMarked
package beth.syntax;

import org.jspecify.annotations.NullMarked;
