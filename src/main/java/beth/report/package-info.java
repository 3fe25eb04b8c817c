/** Internal. A run as one self-contained HTML page. */
@NullMarked
package beth.report;

import org.jspecify.annotations.NullMarked;
