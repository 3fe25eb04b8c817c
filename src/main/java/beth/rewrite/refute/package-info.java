/**
 * Internal. Small databases that tell queries apart: samples for trying out guesses, pairs that
 * refute a rewriting task, and the changes that might mend one.
 */
@NullMarked
package beth.rewrite.refute;

import org.jspecify.annotations.NullMarked;
