/** Internal. Threads for work that recurses deeply. */
@NullMarked
package beth.threads;

import org.jspecify.annotations.NullMarked;
