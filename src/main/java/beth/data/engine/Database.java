package beth.data.engine;

import beth.compile.Dialect;
import beth.compile.Encoding;
import beth.compile.NumberCode;
import beth.compile.Overflow;
import beth.data.Scratch;
import beth.nrc.LimitExceeded;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Pattern;
import org.duckdb.DuckDBDriver;
import org.duckdb.DuckDBPreparedStatement;
import org.jspecify.annotations.Nullable;

/** A private DuckDB in memory, which spills to a scratch folder and never uses the network. */
public final class Database implements AutoCloseable {
  /** DuckDB refused a statement. Unless a file is at fault, that is a bug. */
  static final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;

    Failure(SQLException cause) {
      super(firstLine(cause), cause);
    }
  }

  static final class OutOfMemory extends LimitExceeded {
    private static final long serialVersionUID = 1;

    OutOfMemory() {
      super("DuckDB ran out of memory or disk; --memory-limit may allow it more");
    }
  }

  /** Takes the current row of a result. */
  private interface Reader {
    void read(ResultSet row) throws SQLException, IOException;
  }

  private static final Pattern OVERFLOW =
      Pattern.compile(
          "Out of Range Error: Overflow|Conversion Error: .*(DECIMAL|INT128)|" + Encoding.OVERFLOW);

  private final Scratch scratch;
  private final Connection connection;
  private volatile @Nullable DuckDBPreparedStatement running;
  private long links;

  /** Starts DuckDB with a limit in bytes, or with its own of 80% of the machine's memory. */
  Database(Optional<Long> memoryLimit) throws IOException {
    scratch = Scratch.temporary();
    Properties settings = new Properties();
    settings.setProperty("autoinstall_known_extensions", "false");
    settings.setProperty("autoload_known_extensions", "false");
    settings.setProperty("temp_directory", scratch.file("spill").toString());
    memoryLimit.ifPresent(bytes -> settings.setProperty("memory_limit", bytes + "B"));
    try {
      connection = new DuckDBDriver().connect("jdbc:duckdb:", settings);
    } catch (SQLException | LinkageError e) {
      scratch.close();
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new IOException(
          "DuckDB cannot start (" + cause.getMessage() + "); --engine reference needs no DuckDB",
          e);
    }
    execute("SET enable_progress_bar = true; SET enable_progress_bar_print = false");
    execute("SET TimeZone = 'UTC'; " + NumberCode.MACROS);
  }

  public Path scratchFile(String name) {
    return scratch.file(name);
  }

  /** A path as a literal that DuckDB takes neither for a pattern nor for an address. */
  String toRead(Path file) throws IOException {
    Path path = file.toAbsolutePath();
    if (File.separatorChar != '\\' && path.toString().matches("(?s)(?=.*\\\\).*[*?\\[].*")) {
      // In a pattern DuckDB takes a backslash for a separator, and has no escape for it.
      path = Files.createSymbolicLink(scratch.file("link-" + ++links), path);
    }
    return Dialect.DUCKDB.string(path.toString().replaceAll("[*?\\[]", "[$0]"));
  }

  public static String toWrite(Path file) {
    return Dialect.DUCKDB.string(file.toAbsolutePath().toString());
  }

  public void execute(String sql) throws IOException {
    run(sql, Statement::getUpdateCount);
  }

  /** Runs a query whose result is small. */
  private void query(String sql, Reader reader) throws IOException {
    run(
        sql,
        statement -> {
          try (ResultSet rows = statement.getResultSet()) {
            while (rows.next()) {
              reader.read(rows);
            }
          }
        });
  }

  /** The cells of a query's few rows in order, as text. Null becomes the empty string. */
  public List<String> row(String sql) throws IOException {
    List<String> cells = new ArrayList<>();
    query(
        sql,
        row -> {
          for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
            cells.add(Objects.requireNonNullElse(row.getString(i), ""));
          }
        });
    return cells;
  }

  /** The names and types of a query's columns. */
  Map<String, String> describe(String sql) throws IOException {
    Map<String, String> columns = new LinkedHashMap<>();
    query("DESCRIBE " + sql, row -> columns.put(row.getString(1), row.getString(2)));
    return columns;
  }

  private interface Outcome {
    void take(Statement statement) throws SQLException, IOException;
  }

  private void run(String sql, Outcome outcome) throws IOException {
    try (Statement statement = connection.createStatement()) {
      running = statement.unwrap(DuckDBPreparedStatement.class);
      statement.execute(sql);
      outcome.take(statement);
    } catch (SQLException e) {
      String message = String.valueOf(e.getMessage());
      if (message.contains("Out of Memory Error")) {
        throw new OutOfMemory();
      } else if (OVERFLOW.matcher(message).find()) {
        throw new Overflow("a result passes DuckDB's limit of " + Encoding.LIMITS);
      } else if (message.contains("IO Error")) {
        throw new IOException(firstLine(e), e);
      }
      throw new Failure(e);
    } finally {
      running = null;
    }
  }

  private static String firstLine(SQLException failure) {
    return String.valueOf(failure.getMessage())
        .lines()
        .filter(line -> !line.contains("pending query result"))
        .findFirst()
        .orElse("")
        .replaceFirst("^Error: ", "");
  }

  /** How far the running statement has got, from 0 to 1. */
  double progress() {
    DuckDBPreparedStatement statement = running;
    try {
      return statement == null
          ? 0
          : Math.max(0, statement.getQueryProgress().getPercentage() / 100);
    } catch (SQLException e) {
      // It has just ended.
      return 0;
    }
  }

  @Override
  public void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      throw new Failure(e);
    } finally {
      scratch.close();
    }
  }
}
