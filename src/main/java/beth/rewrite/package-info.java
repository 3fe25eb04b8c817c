/** Internal. Answers SQL problems: guesses are printed, read again and proved, or else refuted. */
@NullMarked
package beth.rewrite;

import org.jspecify.annotations.NullMarked;
