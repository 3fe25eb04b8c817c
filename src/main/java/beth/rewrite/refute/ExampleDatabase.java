package beth.rewrite.refute;

import beth.sql.Catalog;
import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Relation;
import beth.sql.SqlType;
import beth.sql.eval.SqlDatabase;
import beth.sql.eval.SqlValues;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A database that is known to be valid.
 *
 * @param inserts the statements that put its rows into empty tables
 */
public record ExampleDatabase(Catalog catalog, SqlDatabase rows, List<String> inserts) {
  /** A valid database with its statements, if the engine has a way to load it. */
  public static Optional<ExampleDatabase> of(SqlDatabase rows, Catalog catalog) {
    return InsertScript.of(rows, catalog)
        .map(inserts -> new ExampleDatabase(catalog, rows, inserts));
  }

  /** For every table, its rows as maps from names to numbers, booleans, strings and nulls. */
  public Map<String, Object> json() {
    Map<String, Object> json = new LinkedHashMap<>();
    for (Relation table : catalog.relations()) {
      if (table.kind() == Relation.Kind.TABLE) {
        json.put(
            table.toString(), rows.rows(table).stream().map(row -> object(table, row)).toList());
      }
    }
    return json;
  }

  private static Map<String, @Nullable Object> object(Relation table, List<Datum> row) {
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    for (int i = 0; i < row.size(); i++) {
      Column column = table.columns().get(i);
      object.put(
          column.name().text(),
          cell(ExampleTable.unpadded(row.get(i), column.type()), column.type()));
    }
    return object;
  }

  private static @Nullable Object cell(Datum value, SqlType type) {
    if (value.isNull()) {
      return null;
    } else if (value instanceof Datum.Bool truth) {
      return truth.value();
    }
    String text = SqlValues.show(value, type);
    return NearbyValues.amount(value, type).isPresent() ? new BigDecimal(text) : text;
  }

  /** The statements under a comment. */
  List<String> script(String title) {
    return Stream.concat(
            Stream.of("", "-- " + title + (inserts.isEmpty() ? ": no rows" : "")), inserts.stream())
        .toList();
  }
}
