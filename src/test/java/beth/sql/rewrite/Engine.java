package beth.sql.rewrite;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** DuckDB, as the judge of what SQL means. */
final class Engine implements AutoCloseable {
  private final Connection connection;

  /** The names of a result's columns, and its rows as text, sorted and with their duplicates. */
  record Result(List<String> columns, List<List<String>> rows) {
    List<List<String>> distinctRows() {
      return rows.stream().distinct().toList();
    }
  }

  Engine() throws SQLException {
    connection = DriverManager.getConnection("jdbc:duckdb:");
    run("set threads = 1");
    // The optimizer has had wrong results of its own, and tiny tables do not need it.
    run("pragma disable_optimizer");
  }

  void run(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /** Starts on an empty database with the given tables and views. */
  void reset(List<String> schema) throws SQLException {
    enter("data");
    run(String.join(";\n", schema));
  }

  private void enter(String database) throws SQLException {
    run(
        "use memory; detach database if exists %1$s; attach ':memory:' as %1$s; use %1$s"
            .formatted(database));
  }

  /** Runs a statement, and says whether the constraints allowed it. */
  boolean accepts(String insert) throws SQLException {
    try {
      run(insert);
      return true;
    } catch (SQLException e) {
      if (String.valueOf(e.getMessage()).contains("Constraint Error")) {
        return false;
      }
      throw e;
    }
  }

  /** Runs a query with only copies of some tables and views in reach. */
  Result queryOver(List<String> relations, String sql) throws SQLException {
    enter("cache");
    for (String relation : relations) {
      run("create table %s as select * from data.%s".formatted(relation, relation));
    }
    Result result = query(sql);
    run("use data");
    return result;
  }

  /** The result, unless the query is among the few that DuckDB cannot plan. */
  Optional<Result> queryIfImplemented(String sql) throws SQLException {
    try {
      return Optional.of(query(sql));
    } catch (SQLException e) {
      if (String.valueOf(e.getMessage())
          .matches("(?s).*(Not implemented|not (yet )?supported).*")) {
        return Optional.empty();
      }
      throw e;
    }
  }

  Result query(String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      List<String> columns = new ArrayList<>();
      for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
        columns.add(result.getMetaData().getColumnLabel(i));
      }
      List<List<String>> rows = new ArrayList<>();
      while (result.next()) {
        List<String> row = new ArrayList<>();
        for (int i = 1; i <= columns.size(); i++) {
          row.add(text(result.getObject(i)));
        }
        rows.add(row);
      }
      return new Result(columns, sorted(rows));
    } catch (SQLException e) {
      throw new SQLException(e.getMessage() + "\nin " + sql, e);
    }
  }

  static List<List<String>> sorted(List<List<String>> rows) {
    return rows.stream().sorted(Comparator.comparing(List::toString)).toList();
  }

  private static String text(@Nullable Object value) {
    if (value instanceof Number number) {
      return new BigDecimal(number.toString()).stripTrailingZeros().toPlainString();
    }
    return value instanceof Timestamp time
        ? time.toString().replaceFirst("\\.0$", "")
        : String.valueOf(value);
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
