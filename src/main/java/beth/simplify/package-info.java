/**
 * Internal. Turns an extracted program into the one that a person would write.
 *
 * <p>The program is normalised to unions of comprehensions, from which branches, generators and
 * conditions are deleted greedily. That finds a small program, not always the smallest. Shards are
 * also read as their union, a program too large to multiply out is pruned with its unions left
 * whole, and what is written twice gets a {@code let}. The claim that is proved is about the
 * printed text, parsed again.
 */
@NullMarked
package beth.simplify;

import org.jspecify.annotations.NullMarked;
