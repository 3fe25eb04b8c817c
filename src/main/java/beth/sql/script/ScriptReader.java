package beth.sql.script;

import beth.sql.SqlDialect;
import beth.sql.read.Fragment;
import beth.syntax.Diagnostic;
import beth.syntax.InputException;
import beth.syntax.Source;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * Reads scripts and dumps. Each method throws {@link InputException} for a file that cannot be cut
 * into known statements. A fault inside a statement costs only the queries that rest on it.
 */
public final class ScriptReader {
  private ScriptReader() {}

  /**
   * Reads the files whose statements come before those of each problem, less their queries.
   *
   * @param files of which {@code -} is standard input
   * @param asked {@link SqlDialect#PORTABLE} if no dialect was asked for
   */
  public static Declarations schema(List<Path> files, SqlDialect asked) {
    List<ScriptInput> inputs = new ArrayList<>();
    try {
      files.forEach(file -> inputs.add(ScriptInput.open(file)));
      List<Diagnostic> warnings = new ArrayList<>();
      List<String> skipped = new ArrayList<>();
      List<Origin> origins = inputs.stream().flatMap(input -> Origin.of(input).stream()).toList();
      History history =
          new History(dialect(origins, asked, asked != SqlDialect.PORTABLE, warnings));
      for (ScriptInput input : inputs) {
        Interpreter interpreter = new Interpreter(history, input, warnings);
        int before = history.changed();
        interpreter.run((query, doubt) -> false);
        if (history.changed() == before) {
          warnings.add(Diagnostic.of(input.name(), "this file declares nothing"));
        }
        interpreter.summary().ifPresent(skipped::add);
      }
      boolean settled = asked != SqlDialect.PORTABLE || !files.isEmpty();
      return new Declarations(history, settled, warnings, skipped);
    } finally {
      inputs.forEach(ScriptInput::close);
    }
  }

  /**
   * Cuts a file of PostgreSQL's into statements, without reading them.
   *
   * @param changes whether those that only change rows are wanted
   */
  public static List<Fragment> statements(Path file, boolean changes) {
    try (ScriptInput input = ScriptInput.open(file)) {
      return statements(input, changes);
    }
  }

  public static List<Fragment> statements(Source source, boolean changes) {
    return statements(ScriptInput.of(source), changes);
  }

  private static List<Fragment> statements(ScriptInput input, boolean changes) {
    Origin.of(input)
        .filter(origin -> origin.dump() && !origin.suits(SqlDialect.POSTGRES))
        .ifPresent(
            origin -> {
              throw new InputException(origin.place());
            });
    Settings settings = new Settings();
    Splitter splitter = new Splitter(input, SqlDialect.POSTGRES, settings);
    if (changes) {
      splitter.keepChanges();
    }
    List<Fragment> all = new ArrayList<>();
    for (Optional<Splitter.Piece> next = splitter.next();
        next.isPresent();
        next = splitter.next()) {
      if (changes || next.get().kind() != Splitter.Kind.DATA) {
        Optional<RuntimeException> doubt = settings.doubt(next.get().fragment());
        if (doubt.isPresent()) {
          throw doubt.get();
        }
        all.add(next.get().fragment());
      }
    }
    return all;
  }

  private static SqlDialect dialect(
      List<Origin> origins, SqlDialect given, boolean settled, List<Diagnostic> warnings) {
    SqlDialect dialect = given;
    if (!settled && !origins.isEmpty() && !origins.get(0).suits(given)) {
      dialect = origins.get(0).dialect();
      warnings.add(origins.get(0).notice());
    }
    for (Origin origin : origins) {
      if (origin.dump() && !origin.suits(dialect)) {
        throw origin.conflict(dialect);
      }
    }
    return dialect;
  }

  /** Reads a problem file, or standard input for {@code -}. */
  public static SqlScript problem(Declarations schema, Path file) {
    try (ScriptInput input = ScriptInput.open(file)) {
      return problem(schema, input);
    }
  }

  public static SqlScript problem(Declarations schema, Source source) {
    return problem(schema, ScriptInput.of(source));
  }

  /** Reads a text that stands by itself. */
  public static SqlScript read(String sql) {
    return read(sql, SqlDialect.PORTABLE);
  }

  public static SqlScript read(String sql, SqlDialect dialect) {
    return problem(schema(List.of(), dialect), new Source("test.sql", sql));
  }

  private static SqlScript problem(Declarations schema, ScriptInput input) {
    List<Diagnostic> warnings = new ArrayList<>();
    Optional<Origin> origin = Origin.of(input);
    SqlDialect dialect =
        dialect(origin.stream().toList(), schema.dialect(), schema.settled(), warnings);
    boolean continues = dialect == schema.dialect();
    History history = continues ? new History(schema.snapshot().history) : new History(dialect);
    if (origin.filter(Origin::dump).isEmpty()) {
      history.beStrict();
    }
    List<ScriptQuery> queries = new ArrayList<>();
    Deque<Snapshot> snapshots = new ArrayDeque<>();
    snapshots.add(continues ? schema.snapshot() : new Snapshot(history, 0));
    Interpreter interpreter = new Interpreter(history, input, warnings);
    interpreter.run(
        (text, doubt) -> {
          if (history.changed() > snapshots.getLast().now) {
            snapshots.add(new Snapshot(history, history.now()));
          }
          return queries.add(
              new ScriptQuery("query" + (queries.size() + 1), text, snapshots.getLast(), doubt));
        });
    return new SqlScript(input.name(), dialect, queries, warnings, interpreter.summary());
  }
}
