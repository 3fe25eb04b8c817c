/** Internal. The nested relational calculus: types, expressions, values and their evaluator. */
@NullMarked
package beth.nrc;

import org.jspecify.annotations.NullMarked;
