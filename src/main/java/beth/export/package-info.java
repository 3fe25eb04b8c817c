/** Internal. The determinacy question in the input languages of general provers. */
@NullMarked
package beth.export;

import org.jspecify.annotations.NullMarked;
