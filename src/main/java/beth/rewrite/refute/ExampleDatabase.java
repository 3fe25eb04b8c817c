package beth.rewrite.refute;

import beth.sql.Catalog;
import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Relation;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.eval.Evaluation;
import beth.sql.eval.IndeterminateResult;
import beth.sql.eval.SqlDatabase;
import beth.sql.eval.SqlEvaluator;
import beth.sql.eval.SqlValues;
import beth.sql.print.SqlPrinter;
import java.math.BigDecimal;
import java.util.ArrayList;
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

  /**
   * The same, with the statements that a session needs before it loads the rows and queries them.
   */
  ExampleDatabase under(EvaluationSettings settings) {
    SqlDialect dialect = catalog.dialect();
    List<String> all = new ArrayList<>();
    if (settings.values().containsKey(SqlEvaluator.TIME_ZONE) && dialect != SqlDialect.SQLITE) {
      all.add(dialect == SqlDialect.MYSQL ? "set time_zone = '+00:00';" : "set timezone = 'UTC';");
    }
    for (Catalog.Unvalidated broken : broken(catalog, settings.strict().on(rows))) {
      all.add(
          "alter table %s drop constraint if exists %s /* not valid, so old rows may break it */;"
              .formatted(
                  SqlPrinter.name(broken.table(), dialect),
                  SqlPrinter.name(broken.name(), dialect)));
    }
    all.addAll(inserts);
    return new ExampleDatabase(catalog, rows, all);
  }

  /** The constraints that are not assumed, but that may refuse the rows of a database. */
  static List<Catalog.Unvalidated> broken(Catalog catalog, Evaluation evaluation) {
    List<Catalog.Unvalidated> broken = new ArrayList<>();
    for (Catalog.Unvalidated constraint : catalog.unvalidated()) {
      try {
        if (!constraint.parts().stream().allMatch(evaluation::satisfies)) {
          broken.add(constraint);
        }
      } catch (IndeterminateResult open) {
        broken.add(constraint);
      }
    }
    return broken;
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
      // A generated value that Beth cannot compute is left to the engine.
      if (!(row.get(i) instanceof Datum.Symbolic)) {
        object.put(
            column.name().text(),
            cell(ExampleTable.unpadded(row.get(i), column.type()), column.type()));
      }
    }
    return object;
  }

  static @Nullable Object cell(Datum value, SqlType type) {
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
            Stream.of("", "-- " + title + (rows.size() == 0 ? ": no rows" : "")), inserts.stream())
        .toList();
  }
}
