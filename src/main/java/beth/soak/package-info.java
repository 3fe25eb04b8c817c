/** Internal. Random problems and instances, and the judging of answers by evaluation. */
@NullMarked
package beth.soak;

import org.jspecify.annotations.NullMarked;
