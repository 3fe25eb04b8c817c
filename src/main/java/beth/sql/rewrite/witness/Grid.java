package beth.sql.rewrite.witness;

import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.Datum;
import beth.sql.rewrite.plan.Domain;
import beth.sql.rewrite.plan.Kind;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The rows of a table, a view or a query. An empty cell is NULL. */
public record Grid(List<Attribute> columns, List<List<Optional<Datum>>> rows) {
  /** Each row as SQL literals. */
  public List<List<String>> literals() {
    List<List<String>> literals = new ArrayList<>();
    for (List<Optional<Datum>> row : rows) {
      List<String> cells = new ArrayList<>();
      for (int i = 0; i < columns.size(); i++) {
        cells.add(row.get(i).map(columns.get(i).domain()::sql).orElse("null"));
      }
      literals.add(cells);
    }
    return literals;
  }

  /** The rows as they stand after VALUES. */
  List<String> tuples() {
    return literals().stream().map(row -> "(" + String.join(", ", row) + ")").toList();
  }

  /** Each row as a map from column names to numbers, booleans, strings and nulls. */
  public List<Map<String, @Nullable Object>> objects() {
    List<Map<String, @Nullable Object>> objects = new ArrayList<>();
    for (List<Optional<Datum>> row : rows) {
      Map<String, @Nullable Object> object = new LinkedHashMap<>();
      for (int i = 0; i < columns.size(); i++) {
        Domain domain = columns.get(i).domain();
        object.put(
            columns.get(i).name().text(), row.get(i).map(d -> object(d, domain)).orElse(null));
      }
      objects.add(object);
    }
    return objects;
  }

  private static Object object(Datum datum, Domain domain) {
    if (domain.kind() == Kind.BOOLEAN) {
      return datum.equals(Datum.Word.TRUE);
    }
    return domain.kind().isBare() ? new BigDecimal(datum.toString()) : domain.format(datum);
  }
}
