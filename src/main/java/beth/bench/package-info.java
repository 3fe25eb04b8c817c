/** Internal. Measurements of speed and memory, beside general provers. */
@NullMarked
package beth.bench;

import org.jspecify.annotations.NullMarked;
