/** Internal. The trusted proof checker. Only this package can make a proof. */
@NullMarked
package beth.kernel;

import org.jspecify.annotations.NullMarked;
