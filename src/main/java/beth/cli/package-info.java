/** Internal. The command line, with one class for each command. */
@NullMarked
package beth.cli;

import org.jspecify.annotations.NullMarked;
