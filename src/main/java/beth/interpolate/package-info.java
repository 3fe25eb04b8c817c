/** Internal. Δ0 and higher-type interpolation between formulas that the user gives. */
@NullMarked
package beth.interpolate;

import org.jspecify.annotations.NullMarked;
