package beth.sql.rewrite.witness;

import beth.nrc.Deadline;
import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.Template;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Evaluates the expressions that Beth does not interpret, in a DuckDB that can reach no file. */
final class Calculator {
  private Calculator() {}

  /** The distinct rows of values, as text, or nothing if DuckDB cannot compute them. */
  static Optional<List<List<String>>> evaluate(
      List<Template> outputs, Grid input, Deadline deadline) {
    if (input.rows().isEmpty()) {
      return Optional.of(List.of());
    }
    Properties sealed = new Properties();
    sealed.setProperty("enable_external_access", "false");
    sealed.setProperty("autoinstall_known_extensions", "false");
    sealed.setProperty("autoload_known_extensions", "false");
    sealed.setProperty("memory_limit", "128MB");
    sealed.setProperty("threads", "1");
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:", sealed);
        Statement statement = connection.createStatement()) {
      statement.setQueryTimeout((int) Math.min(60, deadline.remaining().toSeconds() + 1));
      try (ResultSet result = statement.executeQuery(query(outputs, input))) {
        List<List<String>> rows = new ArrayList<>();
        while (result.next()) {
          List<String> row = new ArrayList<>();
          for (int i = 1; i <= outputs.size(); i++) {
            row.add(text(result.getObject(i)));
          }
          rows.add(row);
        }
        return Optional.of(rows);
      }
    } catch (SQLException | LinkageError e) {
      return Optional.empty();
    }
  }

  private static String text(@Nullable Object value) {
    return value instanceof String string
        ? "'" + string.replace("'", "''") + "'"
        : String.valueOf(value);
  }

  private static String query(List<Template> outputs, Grid input) {
    List<Attribute> columns = input.columns();
    StringJoiner rows = new StringJoiner(" union all ");
    for (List<String> literals : input.literals()) {
      StringJoiner row = new StringJoiner(", ", "select ", "").add("1");
      for (int i = 0; i < columns.size(); i++) {
        row.add(columns.get(i).type().cast(literals.get(i)) + " as c" + i);
      }
      rows.add(row.toString());
    }
    List<String> values =
        outputs.stream().map(output -> output.fill(c -> "t.c" + columns.indexOf(c))).toList();
    return "select distinct " + String.join(", ", values) + " from (" + rows + ") t order by all";
  }
}
