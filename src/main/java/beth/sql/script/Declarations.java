package beth.sql.script;

import beth.sql.SqlDialect;
import beth.syntax.Diagnostic;
import java.util.List;

/** What the schema files of a batch declare. Threads may share it. */
public final class Declarations {
  private final Snapshot snapshot;
  private final boolean settled;
  private final List<Diagnostic> warnings;
  private final List<String> skipped;

  Declarations(History history, boolean settled, List<Diagnostic> warnings, List<String> skipped) {
    this.snapshot = new Snapshot(history, history.now());
    this.settled = settled;
    this.warnings = List.copyOf(warnings);
    this.skipped = List.copyOf(skipped);
  }

  /** The one that was asked for, or else that of a dump among the files. */
  public SqlDialect dialect() {
    return snapshot.dialect;
  }

  /** Of the files as a whole, to be shown once. */
  public List<Diagnostic> warnings() {
    return warnings;
  }

  /** A line for each file with statements that cannot affect an answer, to be shown once. */
  public List<String> skipped() {
    return skipped;
  }

  Snapshot snapshot() {
    return snapshot;
  }

  /** Whether it is too late for a problem file to choose the dialect. */
  boolean settled() {
    return settled;
  }
}
