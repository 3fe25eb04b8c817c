/** Internal. Running a program on files: its inputs, their check, and its outputs. */
@NullMarked
package beth.data.run;

import org.jspecify.annotations.NullMarked;
