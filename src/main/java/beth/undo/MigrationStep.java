package beth.undo;

import beth.nrc.Deadline;
import beth.sql.UnsupportedSql;
import beth.sql.read.Fragment;
import beth.sql.script.ScriptReader;
import beth.syntax.Source;
import beth.synth.Options;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One migration, with the declarations that it starts from. */
public final class MigrationStep {
  private final String file;
  private final SchemaState before;
  private final List<Fragment> statements;

  MigrationStep(String file, SchemaState before, List<Fragment> statements) {
    this.file = file;
    this.before = before;
    this.statements = statements;
  }

  static List<Fragment> statements(String name, String sql) {
    return ScriptReader.statements(new Source(name, sql), true);
  }

  public String file() {
    return file;
  }

  /** The statements, without their comments. */
  public String text() {
    return statements.stream().map(sql -> sql.text() + ";\n").collect(Collectors.joining());
  }

  SchemaState before() {
    return before;
  }

  List<Fragment> statements() {
    return statements;
  }

  SchemaState after() {
    return MigrationHistory.after(before, statements, unused -> {});
  }

  /** The migration with some statements at its start. */
  MigrationStep preceded(String sql) {
    return new MigrationStep(
        file,
        before,
        Stream.concat(statements("a remedy", sql).stream(), statements.stream()).toList());
  }

  /** The migration, for old tables that some statements have changed. */
  MigrationStep under(String sql) {
    return new MigrationStep(
        file, new MigrationStep(file, before, statements("a remedy", sql)).after(), statements);
  }

  /**
   * Runs on the calling thread, which needs a large stack.
   *
   * @throws InputException if a statement is not valid
   */
  public UndoVerdict undo(Options options, Deadline deadline) {
    try {
      UndoSearch search = new UndoSearch(this, options, deadline);
      try {
        return search.answer();
      } catch (Deadline.Expired e) {
        return new UndoVerdict.Unknown(search.obstacle());
      }
    } catch (UnsupportedSql e) {
      return new UndoVerdict.Unknown(String.valueOf(e.getMessage()));
    }
  }
}
