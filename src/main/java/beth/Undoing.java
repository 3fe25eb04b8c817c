package beth;

import beth.undo.UndoDomain;
import beth.undo.UndoVerdict;
import java.util.List;

/** The answer of {@link Migrations#undo}. */
public sealed interface Undoing {
  /** A script that is proved to restore the old declarations and rows. */
  final class Script implements Undoing {
    private final UndoVerdict.Undone undone;

    Script(UndoVerdict.Undone undone) {
      this.undone = undone;
    }

    /** The statements, in one transaction. */
    public String sql() {
      return undone.script(false);
    }

    /** The same, failing if a query of the {@link #domain} has a row. */
    public String guardedSql() {
      return undone.script(true);
    }

    /** Queries that list the rows, written since the migration, that cannot go back. */
    public List<String> domain() {
      return undone.domain().stream().map(UndoDomain.Obstacle::query).toList();
    }

    /** What the proof takes for granted, and what the script leaves alone. */
    public List<String> caveats() {
      return List.copyOf(undone.theorem().caveats());
    }

    @Override
    public String toString() {
      return sql();
    }
  }

  /** The migration makes two old databases the same. */
  final class Lossy implements Undoing {
    private final UndoVerdict.Lossy lossy;

    Lossy(UndoVerdict.Lossy lossy) {
      this.lossy = lossy;
    }

    /** The statements that put one of the databases into the empty old tables. */
    public List<String> first() {
      return List.copyOf(lossy.pair().first().inserts());
    }

    /** Those for the other. */
    public List<String> second() {
      return List.copyOf(lossy.pair().second().inserts());
    }

    /** The first statement of the migration after which the two are the same. */
    public String statement() {
      return lossy.statement().text();
    }

    /** SQL texts, each of which provably allows a script if it runs before the migration. */
    public List<String> remedies() {
      return List.copyOf(lossy.remedies());
    }

    @Override
    public String toString() {
      return lossy.text();
    }
  }

  /** Neither a script nor such databases were found. */
  final class Unknown implements Undoing {
    private final String reason;

    Unknown(String reason) {
      this.reason = reason;
    }

    /** What stood in the way, in words for people. */
    public String reason() {
      return reason;
    }

    @Override
    public String toString() {
      return "unknown: " + reason;
    }
  }
}
