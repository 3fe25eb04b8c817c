package beth.rewrite.differential;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.rewrite.refute.ExampleDatabase;
import beth.rewrite.refute.RefutationCases;
import beth.rewrite.refute.SampleDatabases;
import beth.rewrite.task.RewriteTask;
import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import beth.sql.eval.Bags;
import beth.sql.eval.Evaluation;
import beth.sql.eval.IndeterminateResult;
import beth.sql.eval.SqlEvaluator;
import beth.sql.eval.SqlValues;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever the strict evaluator claims to know is what a real engine returns. */
class EvaluatorTest {
  private static final String TABLE =
      "create table x (i int, j bigint, n decimal(8, 2), m numeric, f double precision, r real,"
          + " s text, c char(4), d date, t timestamp, z timestamptz, w interval, b boolean);";

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void randomQueries(boolean postgres) throws Exception {
    Trials result =
        Trials.run(
            "Evaluation",
            postgres,
            60,
            (problem, engine, trials) -> {
              try {
                RewriteTask task = RefutationCases.task(problem.text(), dialect(postgres));
                Set<String> faults = new LinkedHashSet<>();
                int known = compare(task, problem.query(), engine, 8, faults);
                faults.stream()
                    .limit(1)
                    .forEach(fault -> trials.fault("other rows", problem, fault));
                trials.count(known > 1 ? "evaluated" : "open");
              } catch (UnsupportedSql e) {
                trials.count("not read", problem, e.getMessage());
              }
            });
    assertTrue(result.share("evaluated") > 0.8);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void builtInFunctions(boolean postgres) throws Exception {
    List<String> lines = Files.readAllLines(Path.of("src/test/resources/refute/expressions.txt"));
    List<String> faults = new ArrayList<>();
    int known = 0;
    try (Engine engine = new Engine(postgres)) {
      engine.reset();
      engine.run(TABLE + "set timezone = 'UTC'");
      for (String expression : lines.subList(1, lines.size())) {
        String query = "select " + expression + " from x";
        try {
          engine.rows(query);
          Set<String> own = new LinkedHashSet<>();
          int count = 6 * Integer.getInteger("beth.scale", 1);
          int k =
              compare(
                  RefutationCases.task(TABLE + query, dialect(postgres)),
                  query,
                  engine,
                  count,
                  own);
          known += k > 1 ? 1 : 0;
          own.stream().limit(1).forEach(fault -> faults.add(expression + ": " + fault));
        } catch (SQLException | UnsupportedSql lacking) {
          assertFalse(postgres && lacking instanceof UnsupportedSql, expression);
        }
      }
    }
    assertEquals("", String.join("\n", faults));
    assertTrue(known > 0.7 * lines.size(), known + " are computed");
  }

  static SqlDialect dialect(boolean postgres) {
    return postgres ? SqlDialect.POSTGRES : SqlDialect.DUCKDB;
  }

  /** Returns on how many databases the whole result was known. */
  private static int compare(
      RewriteTask task, String query, Engine engine, int count, Set<String> faults) {
    SqlEvaluator evaluator =
        SqlEvaluator.strict(task.catalog().dialect(), Map.of(SqlEvaluator.TIME_ZONE, Datum.of(0)));
    int known = 0;
    for (Evaluation sample : new SampleDatabases(task).databases(Set.of(), count)) {
      List<String> inserts =
          ExampleDatabase.of(sample.database(), task.catalog())
              .map(ExampleDatabase::inserts)
              .orElse(List.of());
      try {
        Evaluation evaluation = evaluator.on(sample.database());
        List<List<Datum>> rows = evaluation.rows(task.query());
        if (Bags.doubt(rows).isEmpty()
            && (!inserts.isEmpty() || sample.database().size() == 0)
            && evaluation.satisfies(task.catalog())) {
          List<String> ours = texts(rows, task.query().columns(), task.catalog().dialect());
          List<String> theirs =
              engine.with(inserts, () -> texts(engine, query, task.catalog().dialect()));
          known++;
          if (!ours.equals(theirs)) {
            faults.add(ours + " in place of " + theirs + " on " + inserts);
          }
        }
      } catch (SQLException e) {
        faults.add(e.getMessage() + " on " + inserts);
      } catch (IndeterminateResult open) {
        continue;
      }
    }
    return known;
  }

  private static List<String> texts(
      List<List<Datum>> rows, List<Column> columns, SqlDialect dialect) {
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, row.size())
                    .mapToObj(
                        i ->
                            plain(
                                SqlValues.show(row.get(i), columns.get(i).type()),
                                columns.get(i).type().kind() == SqlType.Kind.FLOAT,
                                dialect))
                    .toList()
                    .toString())
        .sorted()
        .toList();
  }

  private static List<String> texts(Engine engine, String query, SqlDialect dialect)
      throws SQLException {
    List<String> rows = new ArrayList<>();
    try (Statement statement = engine.connection().createStatement();
        ResultSet result = statement.executeQuery(query)) {
      while (result.next()) {
        List<String> row = new ArrayList<>();
        for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
          Object value = result.getObject(i);
          String text =
              value == null || value instanceof Boolean
                  ? String.valueOf(value)
                  : result.getString(i);
          row.add(plain(text, value instanceof Double || value instanceof Float, dialect));
        }
        rows.add(row.toString());
      }
    }
    return rows.stream().sorted().toList();
  }

  /** PostgreSQL's text is matched to the digit. DuckDB's driver spells times in its own way. */
  private static String plain(String text, boolean floating, SqlDialect dialect) {
    if ((floating || !dialect.meansPostgres()) && text.matches("-?[\\d.]+([eE][-+]?\\d\\d?)?")) {
      return String.valueOf(Double.parseDouble(text) + 0.0);
    }
    return dialect.meansPostgres()
        ? text
        : text.replaceFirst("^([-\\d]{10})T", "$1 ")
            .replaceFirst("(?<=:\\d\\d)(?:(\\.\\d*[1-9])0*|\\.0)?(Z|\\+00)?$", "$1")
            .replaceFirst("^([-\\d]{10} )?(\\d\\d:\\d\\d)$", "$1$2:00")
            .replaceAll(" (day|mon)(th)?s?", " $1");
  }
}
