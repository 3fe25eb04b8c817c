/** Internal. The only package that talks to Z3. */
@NullMarked
package beth.smt;

import org.jspecify.annotations.NullMarked;
