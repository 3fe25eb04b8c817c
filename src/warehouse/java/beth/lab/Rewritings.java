package beth.lab;

import beth.nrc.Deadline;
import beth.rewrite.RewriteProblem;
import beth.rewrite.Rewriter;
import beth.rewrite.SqlVerdict;
import beth.sql.Catalog;
import beth.sql.SqlDialect;
import beth.sql.script.Declarations;
import beth.sql.script.ScriptReader;
import beth.sql.script.SqlScript;
import beth.syntax.Source;
import beth.synth.Options;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Beth's exact rewritings under one schema, which is read once, as with {@code --schema}. */
final class Rewritings {
  private static final Duration LIMIT = Duration.ofSeconds(30);

  private final Declarations schema;
  private final RewriteProblem.Settings settings;

  Rewritings(String declarations, List<String> kept, Map<String, Long> rows, SqlDialect dialect)
      throws IOException {
    Path file = Files.writeString(Files.createTempFile("schema", ".sql"), declarations);
    try {
      schema = ScriptReader.schema(List.of(file), dialect);
    } finally {
      Files.delete(file);
    }
    settings = new RewriteProblem.Settings(kept, true, rows);
  }

  /** The text of each materialized view's query, by its name. */
  static Map<String, String> views(String declarations) {
    Map<String, String> views = new LinkedHashMap<>();
    Pattern.compile("create materialized view (\\w+) as([^;]*)")
        .matcher(declarations)
        .results()
        .forEach(view -> views.put(view.group(1), view.group(2)));
    return views;
  }

  private SqlScript read(String query) {
    return ScriptReader.problem(schema, new Source("query.sql", query));
  }

  Catalog catalog() {
    return read("select 1").queries().get(0).catalog();
  }

  Optional<String> of(String query) {
    RewriteProblem problem = RewriteProblem.of(read(query), settings).get(0);
    return Rewriter.answer(problem, Options.DEFAULT, Deadline.after(LIMIT))
            instanceof SqlVerdict.Rewritten found
        ? Optional.of(found.theorem().sql())
        : Optional.empty();
  }
}
