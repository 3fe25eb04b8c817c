package beth.sql.eval;

import beth.sql.Datum;
import beth.sql.Relation;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The rows of some tables, with a cell for every column. All other tables are empty. */
public record SqlDatabase(Map<Relation, List<List<Datum>>> tables) {
  public static final SqlDatabase EMPTY = new SqlDatabase(Map.of());

  public SqlDatabase {
    Map<Relation, List<List<Datum>>> filled = new LinkedHashMap<>();
    for (Map.Entry<Relation, List<List<Datum>>> table : tables.entrySet()) {
      if (!table.getValue().isEmpty()) {
        filled.put(table.getKey(), List.copyOf(table.getValue()));
      }
    }
    tables = Collections.unmodifiableMap(filled);
  }

  public List<List<Datum>> rows(Relation table) {
    return tables.getOrDefault(table, List.of());
  }

  /** This database with other rows in one table. */
  public SqlDatabase with(Relation table, List<List<Datum>> rows) {
    Map<Relation, List<List<Datum>>> changed = new LinkedHashMap<>(tables);
    changed.put(table, rows);
    return new SqlDatabase(changed);
  }

  /** The number of rows in all tables. */
  public int size() {
    return tables.values().stream().mapToInt(List::size).sum();
  }
}
