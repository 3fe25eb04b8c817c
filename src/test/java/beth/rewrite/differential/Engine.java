package beth.rewrite.differential;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/**
 * A database system as the judge. A problem's tables are in one schema, and all that a rewriting
 * may read is in another.
 */
public final class Engine implements AutoCloseable {
  /** Names the folder of a PostgreSQL server's socket, on which the user beth is trusted. */
  private static final String SOCKET = "BETH_POSTGRES";

  private final Connection connection;
  private final String tables = "tables" + ProcessHandle.current().pid();
  private final String inputs = "inputs" + ProcessHandle.current().pid();

  /** Work on a loaded database. */
  interface Work<T> {
    T run() throws SQLException;
  }

  public Engine(boolean postgres) throws SQLException {
    if (postgres) {
      String folder = System.getenv(SOCKET);
      assumeTrue(folder != null, SOCKET + " names no PostgreSQL server");
      Properties settings = new Properties();
      settings.put("user", "beth");
      settings.put("socketFactory", "org.newsclub.net.unix.AFUNIXSocketFactory$FactoryArg");
      settings.put("socketFactoryArg", folder + "/.s.PGSQL.5432");
      settings.put("sslmode", "disable");
      settings.put("preferQueryMode", "simple");
      connection = DriverManager.getConnection("jdbc:postgresql://localhost/postgres", settings);
      run("set timezone = 'UTC'; set jit = off; set statement_timeout = '20s'");
    } else {
      connection = DriverManager.getConnection("jdbc:duckdb:");
      run("set threads = 1; set autoinstall_known_extensions = false");
    }
  }

  public Connection connection() {
    return connection;
  }

  public void run(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /** Declares a problem's relations, and throws if the engine refuses any of its SQL. */
  void install(RandomProblem problem) throws SQLException {
    declare(problem.declarations("view"));
    for (String name : problem.inputs()) {
      run("create view %s.%s as select * from %s.%s".formatted(inputs, name, tables, name));
      rows("select * from " + name);
    }
    rows(problem.query());
  }

  /** Starts again with these statements. */
  void declare(List<String> statements) throws SQLException {
    reset();
    // DuckDB looks for an unqualified parent in its default schema.
    run(String.join(";", statements).replace("references ", "references " + tables + "."));
  }

  /** Starts again in an empty schema, which closing drops. */
  public void reset() throws SQLException {
    clear();
    run("create schema %s; create schema %s".formatted(tables, inputs));
    run("set search_path = '" + tables + "'");
  }

  private void clear() throws SQLException {
    run(
        "drop schema if exists %s cascade; drop schema if exists %s cascade"
            .formatted(inputs, tables));
  }

  <T> T with(List<String> inserts, Work<T> work) throws SQLException {
    run("begin");
    try {
      run("set search_path = '" + tables + "'");
      if (!inserts.isEmpty()) {
        run(String.join(";", inserts));
      }
      return work.run();
    } finally {
      run("rollback");
    }
  }

  /** How a result differs from that of the problem's query, on some random database. */
  Optional<String> difference(RandomProblem problem, boolean bag, int databases, Work<Rows> result)
      throws SQLException {
    Dice dice = new Dice(problem.seed());
    String query = problem.query();
    for (int left = databases; left > 0; left--) {
      List<String> inserts =
          left == 1 ? List.of() : RandomSchema.inserts(problem.schema().rows(dice));
      List<Rows> both = with(inserts, () -> List.of(rows(query), result.run()));
      Rows wanted = both.get(0);
      Rows given = both.get(1);
      if (!wanted.settled(query).matches(given.settled(query), bag, problem.sorted())) {
        return Optional.of(given.rows() + " in place of " + wanted.rows() + " on " + inserts);
      } else if (renamed(problem, wanted.labels(), given.labels())) {
        return Optional.of("the columns are " + given.labels() + ", not " + wanted.labels());
      }
    }
    return Optional.empty();
  }

  /** Why two databases are no counterexample, given when two results of the query are the same. */
  Optional<String> flaw(
      String query,
      List<String> relations,
      List<String> first,
      List<String> second,
      BiPredicate<Rows, Rows> same)
      throws SQLException {
    String databases = " on\n" + first + "\n" + second;
    Rows result = with(first, () -> rows(query));
    if (same.test(result, with(second, () -> rows(query)))) {
      return Optional.of("the query gives " + result.rows() + databases);
    }
    for (String name : relations) {
      Rows one = with(first, () -> rows("select * from " + name));
      Rows other = with(second, () -> rows("select * from " + name));
      if (!one.matches(other, true, List.of())) {
        return Optional.of(name + " holds " + one.rows() + " and " + other.rows() + databases);
      }
    }
    return Optional.empty();
  }

  /** Whether a column has lost its name on PostgreSQL. By default, no name is given twice. */
  private static boolean renamed(RandomProblem problem, List<String> wanted, List<String> given) {
    return problem.postgres()
        && IntStream.range(0, wanted.size())
            .filter(i -> !wanted.get(i).equals("?column?"))
            .filter(i -> !problem.dialect().isEmpty() || wanted.indexOf(wanted.get(i)) == i)
            .anyMatch(i -> i >= given.size() || !wanted.get(i).equals(given.get(i)));
  }

  /** Runs a query with only the views and the kept tables in reach, until the next database. */
  Rows rewriting(String sql) throws SQLException {
    run("set search_path = '" + inputs + "'");
    return rows(sql);
  }

  public Rows rows(String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      List<String> labels = new ArrayList<>();
      for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
        labels.add(result.getMetaData().getColumnLabel(i));
      }
      List<List<String>> rows = new ArrayList<>();
      while (result.next()) {
        List<String> row = new ArrayList<>();
        for (int i = 1; i <= labels.size(); i++) {
          row.add(cell(result, i));
        }
        rows.add(row);
      }
      return new Rows(labels, rows);
    }
  }

  private static String cell(ResultSet result, int column) throws SQLException {
    Object value = result.getObject(column);
    if (value == null || value instanceof Boolean) {
      return String.valueOf(value);
    } else if (value instanceof String text) {
      return Domain.quoted(text);
    } else if (value instanceof Number number) {
      return Double.isFinite(number.doubleValue())
          ? Rows.number(new BigDecimal(number.toString()), number instanceof Float ? 5 : 11)
          : number.toString();
    }
    return Rows.time(result.getString(column));
  }

  @Override
  public void close() throws SQLException {
    try (connection) {
      clear();
    }
  }
}
