package beth.sql.read;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import beth.rewrite.differential.Engine;
import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import beth.sql.eval.IndeterminateResult;
import beth.sql.eval.SqlDatabase;
import beth.sql.eval.SqlEvaluator;
import beth.sql.eval.SqlValues;
import beth.sql.script.ScriptQuery;
import beth.sql.script.ScriptReader;
import beth.syntax.InputException;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Queries have the rows, the types and the names that PostgreSQL and DuckDB give them. */
class EngineAgreementTest {
  private static final Path FOLDER = Path.of("src/test/resources/beth/sql/read");
  private static final List<String> OPERANDS =
      List.of(
          "a", "big", "small", "price", "x", "f", "t", "v", "c", "d", "ts", "ok", "2", "0.1", "'1'",
          "null");

  @ParameterizedTest
  @EnumSource(names = {"POSTGRES", "DUCKDB"})
  void queriesMeanWhatTheyDoOnTheEngine(SqlDialect dialect) throws IOException, SQLException {
    try (Engine engine = new Engine(dialect == SqlDialect.POSTGRES)) {
      Judge judge = new Judge(engine, dialect);
      for (String query : queries(dialect)) {
        judge.require(query);
        if (dialect == SqlDialect.POSTGRES) {
          judge.require(judge.dumped(query));
        }
      }
      assertEquals("", String.join("\n", judge.faults));
    }
  }

  /** These two have no driver here, so their queries need only be understood in every part. */
  @ParameterizedTest
  @EnumSource(names = {"SQLITE", "MYSQL"})
  void queriesOfOtherEnginesAreRead(SqlDialect dialect) throws IOException {
    ScriptQuery place =
        ScriptReader.read(Files.readString(FOLDER.resolve("schema.sql")) + "select 1", dialect)
            .queries()
            .get(0);
    for (String query : queries(dialect)) {
      Algebra.walk(
          place.read(Fragment.of(query, query)),
          unused -> {},
          scalar -> assertFalse(scalar instanceof Scalar.Unread, query));
    }
  }

  private static List<String> queries(SqlDialect dialect) throws IOException {
    List<String> queries = new ArrayList<>();
    boolean applies = false;
    for (String line : Files.readAllLines(FOLDER.resolve("queries.txt"))) {
      if (line.startsWith("[")) {
        applies = line.contains(dialect.name().toLowerCase(Locale.ROOT));
      } else if (applies && !line.isEmpty()) {
        queries.add(line);
      }
    }
    return queries;
  }

  /** A token that is dropped or misplaced shows when a query is changed in a few tokens. */
  @ParameterizedTest
  @EnumSource(names = {"POSTGRES", "DUCKDB"})
  void soDoTheirMutants(SqlDialect dialect) throws IOException, SQLException {
    List<List<String>> all =
        queries(dialect).stream()
            .map(
                query ->
                    SqlLexer.tokens(Fragment.of("query", query), dialect).stream()
                        .map(token -> query.substring(token.from(), token.to()))
                        .toList())
            .toList();
    Random random = new Random(Integer.getInteger("beth.seed", 1));
    try (Engine engine = new Engine(dialect == SqlDialect.POSTGRES)) {
      Judge judge = new Judge(engine, dialect);
      int compared = 0;
      for (int left = 1500 * Integer.getInteger("beth.scale", 1); left > 0; left--) {
        List<String> words = new ArrayList<>(all.get(random.nextInt(all.size())));
        List<String> donor = all.get(random.nextInt(all.size()));
        int from = random.nextInt(donor.size());
        int at = 1 + random.nextInt(words.size() - 1);
        words.subList(at, Math.min(words.size(), at + random.nextInt(3))).clear();
        words.addAll(at, donor.subList(from, Math.min(donor.size(), from + random.nextInt(4))));
        compared += judge.attempt(String.join(" ", words)) ? 1 : 0;
      }
      assertEquals("", String.join("\n", judge.faults));
      assertTrue(compared > 100, compared + " compared");
    }
  }

  /** A sample of the pairs of operands, or with {@code -Dbeth.scale=10} all of them. */
  @ParameterizedTest
  @EnumSource(names = {"POSTGRES", "DUCKDB"})
  void typesAreThoseOfTheEngine(SqlDialect dialect) throws IOException, SQLException {
    Random random = new Random(1);
    try (Engine engine = new Engine(dialect == SqlDialect.POSTGRES)) {
      Judge judge = new Judge(engine, dialect);
      int compared = 0;
      for (String form : Files.readAllLines(FOLDER.resolve("forms.txt"))) {
        for (String first : OPERANDS) {
          for (String second : form.contains("$2") ? OPERANDS : List.of("")) {
            if (second.isEmpty() || random.nextInt(10) < Integer.getInteger("beth.scale", 1)) {
              compared +=
                  judge.attempt(
                          "select " + form.replace("$1", first).replace("$2", second) + " from r")
                      ? 1
                      : 0;
            }
          }
        }
      }
      assertEquals("", String.join("\n", judge.faults));
      assertTrue(compared > 300, compared + " compared");
    }
  }

  /** One database, both on an engine and in the evaluator. */
  private static final class Judge {
    private final Engine engine;
    private final SqlDialect dialect;
    private final ScriptQuery place;
    private final List<String> faults = new ArrayList<>();
    private SqlDatabase database = SqlDatabase.EMPTY;

    Judge(Engine engine, SqlDialect dialect) throws IOException, SQLException {
      this.engine = engine;
      this.dialect = dialect;
      String script = Files.readString(FOLDER.resolve("schema.sql"));
      this.place = ScriptReader.read(script + "select 1", dialect).queries().get(0);
      engine.run(script.replace("create table", "create temporary table"));
      for (Relation table : place.catalog().relations()) {
        List<List<Datum>> rows = new ArrayList<>();
        for (List<String> row : run("select * from " + table).rows()) {
          rows.add(
              IntStream.range(0, row.size())
                  .mapToObj(i -> datum(row.get(i), table.columns().get(i).type()))
                  .toList());
        }
        database = database.with(table, rows);
      }
    }

    private static Datum datum(String text, SqlType type) {
      return text.equals("null")
          ? Datum.Null.VALUE
          : ((Scalar.Literal) Literals.parse(SqlDialect.POSTGRES, text, type)).value();
    }

    private record Output(List<String> names, List<String> types, List<List<String>> rows) {
      /** DuckDB folds an expression that is always NULL into one without a type. */
      boolean isTyped() {
        return rows.isEmpty()
            || IntStream.range(0, names.size())
                .noneMatch(i -> rows.stream().allMatch(row -> row.get(i).equals("null")));
      }
    }

    private Output run(String query) throws SQLException {
      try (Statement statement = engine.connection().createStatement();
          ResultSet result = statement.executeQuery(query)) {
        Output output = new Output(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        ResultSetMetaData header = result.getMetaData();
        for (int i = 1; i <= header.getColumnCount(); i++) {
          output.names().add(header.getColumnLabel(i));
          output.types().add(header.getColumnTypeName(i));
        }
        while (result.next()) {
          List<String> row = new ArrayList<>();
          for (int i = 1; i <= header.getColumnCount(); i++) {
            Object value = result.getObject(i);
            row.add(
                value == null || value instanceof Boolean
                    ? String.valueOf(value)
                    : value instanceof BigDecimal number
                        ? number.toPlainString()
                        : result.getString(i));
          }
          output.rows().add(row);
        }
        return output;
      }
    }

    /** The query as {@code pg_dump} prints it. */
    String dumped(String query) throws SQLException {
      String names =
          IntStream.range(0, run(query).names().size())
              .mapToObj(i -> "c" + i)
              .collect(Collectors.joining(", "));
      engine.run(
          "drop view if exists dumped; create temporary view dumped (" + names + ") as " + query);
      return run("select pg_get_viewdef('dumped')").rows().get(0).get(0).replaceAll("\n +", " ");
    }

    private Plan read(String query) {
      Plan plan = place.read(Fragment.of("query", query));
      Algebra.walk(
          plan,
          unused -> {},
          scalar -> {
            if (scalar instanceof Scalar.Unread unread) {
              throw new UnsupportedSql(unread.reason());
            }
          });
      return plan;
    }

    void require(String query) {
      try {
        compare(query, run(query), read(query));
      } catch (SQLException | InputException | UnsupportedSql | IndeterminateResult e) {
        faults.add(query + ": " + e);
      }
    }

    /** Whether both understood a query. What PostgreSQL runs has no fault of names or types. */
    boolean attempt(String query) {
      try {
        Plan plan;
        try {
          plan = read(query);
        } catch (InputException e) {
          if (!e.getMessage().contains("syntax error")
              && dialect.meansPostgres()
              && run(query).isTyped()) {
            faults.add(query + ": " + e.getMessage());
          }
          return false;
        }
        Output output = run(query);
        if (output.isTyped()) {
          compare(query, output, plan);
        }
        return output.isTyped();
      } catch (SQLException | UnsupportedSql | IndeterminateResult e) {
        return false;
      }
    }

    private void compare(String query, Output output, Plan plan) {
      List<List<Datum>> rows = SqlEvaluator.strict(dialect, Map.of()).on(database).rows(plan);
      List<Column> columns = plan.columns();
      assertEquals(output.names().size(), columns.size(), query);
      List<Integer> computed = new ArrayList<>();
      for (int i = 0; i < columns.size(); i++) {
        Column column = columns.get(i);
        int position = i;
        String fault = query + ": column " + (i + 1);
        if (!agree(output.types().get(i), column.type())) {
          faults.add(fault + " has type " + output.types().get(i) + ", not " + column.type());
        } else if (dialect.meansPostgres() && !output.names().get(i).equals(column.name().text())) {
          faults.add(fault + " is called " + output.names().get(i) + ", not " + column);
        } else if (!column.nullable()
            && output.rows().stream().anyMatch(row -> row.get(position).equals("null"))) {
          faults.add(fault + " is nullable");
        } else if (rows.stream().noneMatch(row -> row.get(position) instanceof Datum.Symbolic)) {
          computed.add(i);
        }
      }
      Function<List<String>, String> shown =
          row ->
              computed.stream()
                  .map(i -> cell(row.get(i), columns.get(i).type()))
                  .toList()
                  .toString();
      List<String> wanted = output.rows().stream().map(shown).sorted().toList();
      List<String> given =
          rows.stream()
              .map(
                  row ->
                      IntStream.range(0, row.size())
                          .mapToObj(i -> SqlValues.show(row.get(i), columns.get(i).type()))
                          .toList())
              .map(shown)
              .sorted()
              .toList();
      if (!wanted.equals(given)) {
        faults.add(query + ": " + wanted + ", not " + given);
      }
    }

    /**
     * The width of an integer matters only for overflow, and the reader does not follow DuckDB's.
     */
    private boolean agree(String name, SqlType inferred) {
      SqlType actual =
          TypeNames.read(SqlTokens.of(Fragment.of("type", name), dialect), place.schema());
      return inferred.kind() == SqlType.Kind.UNKNOWN
          || (actual.kind() == inferred.kind()
              && (Conversions.code(actual).equals(Conversions.code(inferred))
                  || (actual.kind() == SqlType.Kind.INTEGER && !dialect.meansPostgres())));
    }

    private static String cell(String text, SqlType type) {
      if (text.matches("-?\\d[-+.\\dEe]*")
          && (type.kind() == SqlType.Kind.FLOAT
              || (type.kind() == SqlType.Kind.DECIMAL && type.scale() == SqlType.FREE))) {
        return new BigDecimal(text).round(new MathContext(6)).stripTrailingZeros().toPlainString();
      }
      return type.isString() || type.isExactNumber()
          ? text
          : text.replaceFirst("(\\.0|\\+00)$", "").replaceAll("(day|mon)(s|ths?)", "$1");
    }
  }
}
