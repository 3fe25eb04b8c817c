package beth.sql.script;

import beth.sql.Catalog;
import beth.sql.Plan;
import beth.sql.UnsupportedSql;
import beth.sql.read.Fragment;
import beth.sql.read.Schema;
import beth.syntax.Diagnostic;
import beth.syntax.InputException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A query of a script, with what the statements above it declare. It is read when it is needed. */
public final class ScriptQuery {
  private final String name;
  private final Fragment text;
  private final Snapshot snapshot;
  private final Optional<RuntimeException> doubt;
  private @Nullable Plan plan;
  private List<Diagnostic> warnings = List.of();

  ScriptQuery(String name, Fragment text, Snapshot snapshot, Optional<RuntimeException> doubt) {
    this.name = name;
    this.text = text;
    this.snapshot = snapshot;
    this.doubt = doubt;
  }

  /** {@code query1}, {@code query2} and so on. */
  public String name() {
    return name;
  }

  /** Without its semicolon, and with spaces for its comments. */
  public String text() {
    return text.text();
  }

  /** The text with its place. */
  public Fragment fragment() {
    return text;
  }

  /** Queries with no declaration between them have the same. */
  public Catalog catalog() {
    return snapshot.builder().catalog();
  }

  /** What the script declares by its end, which this query may not see. */
  public Catalog lastCatalog() {
    History history = snapshot.history;
    return history.changed() <= snapshot.now
        ? catalog()
        : new Snapshot(history, history.now()).builder().catalog();
  }

  public Schema schema() {
    return snapshot.schema();
  }

  /** Reads other SQL, such as a rewriting, as if it stood in this query's place. */
  public Plan read(Fragment other) {
    return snapshot.schema().query(other);
  }

  /**
   * What the query means.
   *
   * @throws InputException if it is not valid, or rests on a declaration that is not
   * @throws UnsupportedSql if it is not understood
   */
  public synchronized Plan plan() {
    if (plan == null) {
      if (doubt.isPresent()) {
        throw doubt.get();
      }
      CatalogBuilder builder = snapshot.builder();
      Plan read = read(text);
      warnings = builder.warnings(read);
      plan = read;
    }
    return plan;
  }

  /** What was left out that may bear on this query. One that cannot be read has no warnings. */
  public synchronized List<Diagnostic> warnings() {
    try {
      plan();
      return warnings;
    } catch (InputException | UnsupportedSql e) {
      return List.of();
    }
  }
}
