package beth;

import beth.synth.Options;
import beth.undo.MigrationHistory;
import beth.undo.MigrationStep;
import beth.undo.UndoVerdict;
import java.time.Duration;
import java.util.List;

/**
 * A history of PostgreSQL migrations, to be undone one by one. Each starts from the schema that the
 * last one left. For one thread.
 */
public final class Migrations {
  private final MigrationHistory history = new MigrationHistory(List.of());
  private int count;

  private Migrations() {}

  /**
   * Starts from some declarations, or from nothing for the empty text.
   *
   * @throws ProblemException if they are not valid
   */
  public static Migrations from(String schema) {
    return Workers.briefly(
        () -> {
          Migrations migrations = new Migrations();
          migrations.history.declare(Problem.source("schema", schema));
          return migrations;
        });
  }

  /**
   * Adds a migration to the history, and searches for the script that undoes it, or for two old
   * databases that show there is none. Returns at most about a second after the limit.
   *
   * @throws ProblemException if the migration is not valid SQL
   * @throws IllegalArgumentException if the limit is not positive
   */
  public Undoing undo(String migration, Duration limit) throws InterruptedException {
    String name = "migration " + ++count;
    MigrationStep step = Workers.briefly(() -> history.next(Problem.source(name, migration)));
    return Workers.search(
        limit, deadline -> undoing(step.undo(Options.DEFAULT, deadline)), Undoing.Unknown::new);
  }

  private static Undoing undoing(UndoVerdict verdict) {
    if (verdict instanceof UndoVerdict.Undone undone) {
      return new Undoing.Script(undone);
    } else if (verdict instanceof UndoVerdict.Lossy lossy) {
      return new Undoing.Lossy(lossy);
    }
    return new Undoing.Unknown(((UndoVerdict.Unknown) verdict).reason());
  }
}
