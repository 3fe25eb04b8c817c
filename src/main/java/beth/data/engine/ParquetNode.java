package beth.data.engine;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** A part of a schema as the file declares it, which is not always what DuckDB shows. */
record ParquetNode(String name, Kind kind, List<ParquetNode> children) {
  /** How DuckDB treats the values of a column. */
  enum Kind {
    EXACT,
    /** There are none and there is no type, but it may show one. */
    NOTHING,
    /** It misreads decimals of over 38 digits as doubles. */
    WIDE_DECIMAL,
    /** It cuts times to microseconds. */
    NANOSECONDS
  }

  /** Spark writes the legacy type INT96 too, but has no nanoseconds to put there. */
  private static final String QUERY =
      """
      SELECT name, CASE
        WHEN logical_type LIKE 'NullType%%' THEN 'NOTHING'
        WHEN precision > 38 THEN 'WIDE_DECIMAL'
        WHEN regexp_matches(logical_type, '^Time(Type|stampType.isAdjustedToUTC=1).*NanoSeconds')
          OR type = 'INT96' AND 'org.apache.spark.version'::BLOB NOT IN (SELECT key FROM parquet_kv_metadata(%1$s))
          THEN 'NANOSECONDS'
        ELSE 'EXACT' END, coalesce(num_children, 0)
      FROM parquet_schema(%1$s)
      """;

  /** The schema of the file that a literal names. */
  static ParquetNode of(Database database, String file) throws IOException {
    return next(database.row(QUERY.formatted(file)).iterator());
  }

  private static ParquetNode next(Iterator<String> cells) {
    String name = cells.next();
    Kind kind = Kind.valueOf(cells.next());
    List<ParquetNode> children = new ArrayList<>();
    for (int left = Integer.parseInt(cells.next()); left > 0; left--) {
      children.add(next(cells));
    }
    return new ParquetNode(name, kind, children);
  }

  /** The column or the group of several fields inside any lists and structs of a single field. */
  ParquetNode content() {
    return children.size() == 1 ? children.get(0).content() : this;
  }
}
