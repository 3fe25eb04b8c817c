/** Internal. The statement of a rewriting problem, which the other parts of rewriting share. */
@NullMarked
package beth.rewrite.task;

import org.jspecify.annotations.NullMarked;
