/** Internal. From SQL text to plans. What has no exact plan is refused by name. */
@NullMarked
package beth.sql.rewrite.parse;

import org.jspecify.annotations.NullMarked;
