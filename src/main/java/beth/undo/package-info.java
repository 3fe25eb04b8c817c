/**
 * Undoes SQL migrations. {@link beth.undo.Execution} gives statements their meaning, as a schema
 * and a plan for each table's rows. {@link beth.undo.UndoPlanner} guesses a script, and {@link
 * beth.undo.UndoTheorem} reads it again and has the certifier prove that it restores the rows.
 */
@NullMarked
package beth.undo;

import org.jspecify.annotations.NullMarked;
