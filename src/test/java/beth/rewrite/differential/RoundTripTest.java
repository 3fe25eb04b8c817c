package beth.rewrite.differential;

import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.rewrite.differential.RandomSchema.Table;
import beth.sql.Catalog;
import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import beth.sql.eval.IndeterminateResult;
import beth.sql.eval.SqlDatabase;
import beth.sql.eval.SqlEvaluator;
import beth.sql.print.SqlPrinter;
import beth.sql.read.Fragment;
import beth.sql.script.ScriptQuery;
import beth.sql.script.ScriptReader;
import beth.syntax.Source;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.SQLException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The reader, the printer and the evaluator, against an engine. */
class RoundTripTest {
  @ParameterizedTest(name = "on PostgreSQL: {0}")
  @ValueSource(booleans = {true, false})
  void aQueryKeepsItsMeaningWhenReadPrintedAndEvaluated(boolean postgres) throws Exception {
    Trials trials = Trials.run("Queries", postgres, postgres ? 100 : 50, RoundTripTest::query);
    assertTrue(trials.share("agreed") > 0.8, "too few queries are read");
  }

  /** DuckDB is left out: it refuses many correlated subqueries of these shapes. */
  @Test
  void anyPlanIsPrintedWithItsMeaning() throws Exception {
    Trials trials = Trials.run("Plans", true, 150, RoundTripTest::plan);
    assertTrue(trials.share("agreed") > 0.8, "too few plans are read again");
  }

  private static ScriptQuery read(RandomProblem problem) throws IOException {
    SqlDialect dialect =
        problem.dialect().isEmpty()
            ? SqlDialect.PORTABLE
            : SqlDialect.valueOf(problem.dialect().toUpperCase(Locale.ROOT));
    Source source = new Source("problem.sql", problem.text());
    return ScriptReader.problem(ScriptReader.schema(List.of(), dialect), source).queries().get(0);
  }

  private static void query(RandomProblem whole, Engine engine, Trials trials) throws IOException {
    RandomProblem problem = whole.withViews(List.of());
    String printed = "";
    try {
      ScriptQuery query = read(problem);
      Plan plan = query.plan();
      String sql = SqlPrinter.query(plan, query.catalog());
      printed = "\n" + sql;
      Plan again = query.read(Fragment.of("printed.sql", sql));
      Optional<String> fault =
          engine.difference(problem, true, 6, () -> engine.rows(sql)).map(why -> "printed: " + why);
      if (fault.isEmpty()) {
        fault = difference(problem, engine, problem.query(), query.catalog(), plan, again);
      }
      settle(trials, problem, fault, printed);
    } catch (UnsupportedSql e) {
      trials.count(
          printed.isEmpty() ? "not read" : "not read again", problem, e.getMessage() + printed);
    } catch (SQLException | RuntimeException e) {
      trials.fault("failed", problem, e + printed);
    }
  }

  private static void plan(RandomProblem whole, Engine engine, Trials trials) throws IOException {
    RandomProblem problem = whole.withViews(List.of());
    ScriptQuery query = read(problem);
    Catalog catalog = query.catalog();
    Dice dice = new Dice(problem.seed());
    Plan plan =
        new RandomPlans(dice, catalog.relations(), catalog.dialect())
            .plan(dice.between(2, 5), List.of());
    String sql = "";
    try {
      sql = SqlPrinter.query(plan, catalog);
      Plan again = query.read(Fragment.of("printed.sql", sql));
      settle(trials, problem, difference(problem, engine, sql, catalog, plan, again), "\n" + sql);
    } catch (UnsupportedSql e) {
      trials.count("not read again", problem, e.getMessage() + "\n" + sql);
    } catch (SQLException | RuntimeException e) {
      if (e.toString().contains("FULL JOIN is only supported")) {
        trials.count("beyond the engine");
      } else {
        trials.fault("failed", problem, e + "\n" + sql);
      }
    }
  }

  private static void settle(
      Trials trials, RandomProblem problem, Optional<String> fault, String sql) {
    fault.ifPresentOrElse(
        why -> trials.fault("other rows", problem, why + sql), () -> trials.count("agreed"));
  }

  /** How the evaluator's rows for some plans differ from the engine's for a text. */
  private static Optional<String> difference(
      RandomProblem problem, Engine engine, String sql, Catalog catalog, Plan... plans)
      throws SQLException {
    Dice dice = new Dice(problem.seed());
    for (int left = 6; left > 0; left--) {
      Map<Table, List<List<String>>> tables = problem.schema().rows(dice);
      List<String> inserts = RandomSchema.inserts(tables);
      List<String> wanted =
          engine.with(inserts, () -> engine.rows(sql)).settled(sql).contents(true);
      SqlDatabase database = database(tables, catalog);
      for (Plan plan : plans) {
        try {
          List<List<Datum>> rows =
              SqlEvaluator.strict(catalog.dialect(), Map.of()).on(database).rows(plan);
          if (rows.stream().flatMap(List::stream).anyMatch(Datum.Symbolic.class::isInstance)) {
            continue;
          }
          List<String> given = shown(rows, plan.columns()).settled(sql).contents(true);
          if (!given.equals(wanted)) {
            String which = plan == plans[0] ? "evaluated: " : "evaluated after printing: ";
            return Optional.of(which + given + " in place of " + wanted + " on " + inserts);
          }
        } catch (IndeterminateResult e) {
          // The evaluator claims nothing here, as it should where a locale or a tie decides.
        }
      }
    }
    return Optional.empty();
  }

  private static SqlDatabase database(Map<Table, List<List<String>>> tables, Catalog catalog) {
    Map<Relation, List<List<Datum>>> database = new LinkedHashMap<>();
    for (List<List<String>> rows : tables.values()) {
      Relation relation = catalog.relations().get(database.size());
      List<List<Datum>> data = new ArrayList<>();
      for (List<String> row : rows) {
        data.add(
            IntStream.range(0, row.size())
                .mapToObj(i -> datum(row.get(i), relation.columns().get(i).type()))
                .toList());
      }
      database.put(relation, data);
    }
    return new SqlDatabase(database);
  }

  private static Datum datum(String text, SqlType type) {
    if (text == null) {
      return Datum.Null.VALUE;
    }
    return switch (type.kind()) {
      case BOOLEAN -> new Datum.Bool(Boolean.parseBoolean(text));
      case INTEGER, DECIMAL ->
          new Datum.Exact(
              type.scale() == SqlType.FREE
                  ? new BigDecimal(text)
                  : new BigDecimal(text).setScale(type.scale(), RoundingMode.HALF_UP));
      case FLOAT ->
          new Datum.Real(type.size() == 32 ? Float.parseFloat(text) : Double.parseDouble(text));
      case CHAR -> new Datum.Text(text + " ".repeat(type.size() - text.length()));
      case DATE -> Datum.of(LocalDate.parse(text).toEpochDay());
      case TIMESTAMP ->
          Datum.of(
              LocalDateTime.parse(text.replace(' ', 'T')).toEpochSecond(ZoneOffset.UTC)
                  * 1_000_000);
      default -> new Datum.Text(text);
    };
  }

  private static Rows shown(List<List<Datum>> rows, List<Column> columns) {
    return new Rows(
        List.of(),
        rows.stream()
            .map(
                row ->
                    IntStream.range(0, row.size())
                        .mapToObj(i -> cell(row.get(i), columns.get(i).type()))
                        .toList())
            .toList());
  }

  /** A value as {@link Engine} shows it. */
  private static String cell(Datum value, SqlType type) {
    if (value instanceof Datum.Real real) {
      return Rows.number(BigDecimal.valueOf(real.value()), type.size() == 32 ? 5 : 11);
    } else if (value instanceof Datum.Exact exact && type.isExactNumber()) {
      return Rows.number(exact.value(), 11);
    }
    String text = SqlPrinter.literal(value, type, SqlDialect.POSTGRES);
    return value instanceof Datum.Exact ? Rows.time(text.replace("'", "")) : text;
  }
}
