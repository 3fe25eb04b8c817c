package beth.sql.rewrite.parse;

import beth.sql.rewrite.plan.Catalog;
import beth.sql.rewrite.plan.Report;
import beth.syntax.Diagnostic;
import beth.syntax.Source;
import java.util.List;

/**
 * The content of an SQL file.
 *
 * @param file its name
 * @param catalog all that it declares
 * @param fixedColumnOrder whether engines agree on the order of every view's columns, which they
 *     may not after USING
 */
public record Script(String file, List<Query> queries, Catalog catalog, boolean fixedColumnOrder) {
  /** A query of the file. */
  public sealed interface Query {}

  /** A query, with what is declared above it. */
  public record Resolved(Report report, Catalog catalog, List<Omission> omissions)
      implements Query {}

  /** A query that is not valid SQL, or is valid but uses something unsupported. */
  public record Refused(Diagnostic reason, boolean valid) implements Query {}

  /**
   * Parses a file and resolves its names.
   *
   * @throws beth.syntax.InputException if a statement other than a query is not valid SQL
   */
  public static Script read(Source source) {
    return new ScriptReader().read(source);
  }
}
