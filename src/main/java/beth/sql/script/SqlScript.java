package beth.sql.script;

import beth.sql.SqlDialect;
import beth.syntax.Diagnostic;
import java.util.List;
import java.util.Optional;

/**
 * A problem file.
 *
 * @param name what diagnostics call it
 * @param dialect the one that it was read in, which follows a dump if none was asked for
 * @param warnings of the file as a whole; each query has its own too
 * @param skipped one line on the statements that cannot affect an answer, if there are any
 */
public record SqlScript(
    String name,
    SqlDialect dialect,
    List<ScriptQuery> queries,
    List<Diagnostic> warnings,
    Optional<String> skipped) {
  public SqlScript {
    queries = List.copyOf(queries);
    warnings = List.copyOf(warnings);
  }
}
