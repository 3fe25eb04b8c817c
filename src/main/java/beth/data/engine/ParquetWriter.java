package beth.data.engine;

import static beth.compile.Dialect.DUCKDB;

import beth.compile.Encoding;
import beth.nrc.LimitExceeded;
import beth.nrc.Type;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes Parquet from inside DuckDB. Each column of atoms gets the type that its values have. */
final class ParquetWriter {
  /** No input has a control character in the name of its table. */
  private static final String RESULT = "\"\tresult\"";

  private final Database database;

  ParquetWriter(Database database) {
    this.database = database;
  }

  void write(String query, Type row, Path file) throws IOException {
    database.execute("CREATE OR REPLACE TABLE " + RESULT + " AS " + query);
    List<String> cells = new ArrayList<>();
    fields(row, Place.row("t"))
        .forEach((name, value) -> cells.add(value + " AS " + DUCKDB.identifier(name)));
    database.execute(
        "COPY (SELECT %s FROM %s AS t) TO %s (FORMAT parquet)"
            .formatted(String.join(", ", cells), RESULT, Database.toWrite(file)));
    database.execute("DROP TABLE " + RESULT);
  }

  private Map<String, String> fields(Type type, Place place) throws IOException {
    Map<String, String> values = new LinkedHashMap<>();
    for (Encoding.Column column : Encoding.columns(type)) {
      values.put(column.name(), convert(column.type(), place.field(column.label(), column.name())));
    }
    return values;
  }

  private String convert(Type type, Place place) throws IOException {
    if (Encoding.hasFields(type)) {
      return DUCKDB.struct(fields(type, place));
    } else if (type.isCollection()) {
      Place member = place.member();
      return DUCKDB.transform(place.value(), member.value(), convert(type.element(), member));
    } else if (type != Type.AtomType.ATOM) {
      return place.value();
    } else if (!occurs(place, AtomCode.isInteger(place.value()))) {
      return AtomCode.decodeString(place.value());
    }
    String integer = AtomCode.decodeInteger(place.value());
    if (occurs(place, "NOT " + AtomCode.isInteger(place.value()) + " OR " + integer + " IS NULL")) {
      throw new LimitExceeded(
          "Parquet cannot hold the field '"
              + place.path()
              + "', whose atoms are neither all strings nor all 64-bit integers; write JSON"
              + " instead");
    }
    return integer;
  }

  private boolean occurs(Place place, String condition) throws IOException {
    String test = place.somewhere().apply(condition);
    return !database.row("SELECT 1 FROM " + RESULT + " AS t WHERE " + test + " LIMIT 1").isEmpty();
  }
}
