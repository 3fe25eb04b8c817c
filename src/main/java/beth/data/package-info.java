/** Internal. Reads and writes nested values as JSON, JSON Lines and CSV, a row at a time. */
@NullMarked
package beth.data;

import org.jspecify.annotations.NullMarked;
