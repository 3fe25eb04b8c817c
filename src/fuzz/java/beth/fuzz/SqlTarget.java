package beth.fuzz;

import beth.sql.SqlDialect;
import beth.sql.UnsupportedSql;
import beth.sql.script.ScriptQuery;
import beth.sql.script.ScriptReader;
import beth.sql.script.SqlScript;
import beth.syntax.Diagnostic;
import beth.syntax.InputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** SQL problems and dumps, as far as the catalog and the plan of each query. */
final class SqlTarget implements Fuzz.Target {
  @Override
  public List<byte[]> seeds() throws IOException {
    List<byte[]> seeds = new ArrayList<>(Fuzz.contents("specs", ".sql"));
    seeds.addAll(Fuzz.contents("src/test/resources/beth/sql/script", ".sql"));
    return seeds;
  }

  @Override
  public void read(byte[] input) throws IOException {
    // The last query makes sure that the catalog of a dump is read too.
    String text = Fuzz.source(input).text() + "\n;select 1";
    SqlScript script = ScriptReader.read(text, SqlDialect.PORTABLE);
    script.warnings().forEach(Diagnostic::render);
    for (ScriptQuery query : script.queries()) {
      query.catalog().omissions().forEach(omission -> omission.reason().render());
      query.warnings().forEach(Diagnostic::render);
      try {
        query.plan();
      } catch (InputException invalid) {
        invalid.diagnostic().render();
      } catch (UnsupportedSql unknown) {
        unknown.diagnostic().ifPresent(Diagnostic::render);
      }
    }
  }
}
