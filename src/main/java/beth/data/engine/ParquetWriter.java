package beth.data.engine;

import static beth.compile.Dialect.DUCKDB;

import beth.compile.Encoding;
import beth.compile.Storage;
import beth.data.Rows;
import beth.nrc.LimitExceeded;
import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Type.OptionalType;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes Parquet from inside DuckDB. Each atom gets the first type that holds all its values. */
final class ParquetWriter {
  /** No input has a control character in the name of its table. */
  private static final String RESULT = "\"\tresult\"";

  private final Database database;
  private final ParquetTypes types;
  private final Map<String, String> preferred;

  /** A writer that first tries the types given for some places, by their {@link Place#origin}. */
  ParquetWriter(Database database, Storage storage, Map<String, String> preferred) {
    this.database = database;
    this.preferred = preferred;
    types = new ParquetTypes(storage);
  }

  /** Writes the result of a query. The rows of a list are its items, without their positions. */
  void write(String query, Type type, Path file) throws IOException {
    Type row = Rows.rowType(type);
    String rows = query;
    if (type instanceof Type.ListType list) {
      row = list.item();
      rows =
          "SELECT %s FROM (%s)"
              .formatted(Encoding.hasFields(row) ? "unnest(value)" : "value", query);
    }
    database.execute("CREATE OR REPLACE TABLE " + RESULT + " AS " + rows);
    List<String> cells = new ArrayList<>();
    fields(row, Place.row(""))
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
    if (type instanceof AtomType atom) {
      return atom(atom, place);
    } else if (Encoding.hasFields(type)) {
      return DUCKDB.struct(fields(type, place));
    } else if (type instanceof OptionalType) {
      String value =
          type.element() instanceof OptionalType
              ? DUCKDB.struct(
                  Map.of(
                      Encoding.PRESENT,
                      convert(
                          type.element(),
                          place.through(struct -> DUCKDB.field(struct, Encoding.PRESENT)))))
              : convert(type.element(), place);
      return "CASE WHEN " + place.value() + " IS NOT NULL THEN " + value + " END";
    } else if (Rows.isMany(type)) {
      Place member = place.member();
      String array =
          DUCKDB.transform(place.value(), member.value(), convert(Encoding.member(type), member));
      return type instanceof Type.MapType ? "map_from_entries(" + array + ")" : array;
    }
    return place.value();
  }

  private String atom(AtomType type, Place place) throws IOException {
    List<String> candidates = new ArrayList<>(ParquetTypes.candidates(type));
    String first = preferred.get(place.origin());
    if (first != null && (type == AtomType.STRING || ParquetTypes.accepts(type, first))) {
      candidates.add(0, first);
    }
    for (String stored : candidates) {
      String written = types.write(type, stored, place.value());
      String changed =
          place.count(types.read(type, stored, written) + " IS DISTINCT FROM " + place.value());
      if (types.holdsAll(type, stored)
          || database
              .row("SELECT 1 FROM " + RESULT + " AS t WHERE " + changed + " > 0 LIMIT 1")
              .isEmpty()) {
        return written;
      }
    }
    String cause =
        type == AtomType.ATOM
            ? "whose atoms are neither all strings nor all integers of 38 digits"
            : "as no one type has all its values";
    throw new LimitExceeded(
        "Parquet cannot hold the field '" + place.path() + "', " + cause + "; write JSON instead");
  }
}
