/** Internal. Δ0 formulas, the normal form of NRC, and the lowering of tasks to sequents. */
@NullMarked
package beth.logic;

import org.jspecify.annotations.NullMarked;
