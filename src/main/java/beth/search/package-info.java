/** Internal. Untrusted search for derivations and for finite models. */
@NullMarked
package beth.search;

import org.jspecify.annotations.NullMarked;
