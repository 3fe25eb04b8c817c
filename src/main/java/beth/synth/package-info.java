/** Internal. The path from a task to a verdict: search, extraction and simplification in turn. */
@NullMarked
package beth.synth;

import org.jspecify.annotations.NullMarked;
