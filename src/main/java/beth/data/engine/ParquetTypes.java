package beth.data.engine;

import static beth.compile.Dialect.DUCKDB;

import beth.compile.AtomCode;
import beth.compile.Encoding;
import beth.compile.NumberCode;
import beth.compile.Storage;
import beth.nrc.Type.AtomType;
import java.util.List;

/**
 * Converts atoms to and from the types of Parquet, which are named as DuckDB names them. Arguments
 * and results are SQL. A conversion may round or give null, so callers convert back and compare.
 */
record ParquetTypes(Storage storage) {
  /** The type of a column without values, such as the members of lists that are all empty. */
  static final String NOTHING = "\"NULL\"";

  static final String ZONED = "TIMESTAMP WITH TIME ZONE";

  private static final String EPOCH = "DATE '1970-01-01'";
  private static final String DECIMAL = "DECIMAL(" + Encoding.DIGITS + ", " + Encoding.PLACES + ")";

  /** The type that loses nothing of a stored one. Binary values are strings, in base 64. */
  static AtomType closest(String stored) {
    if (stored.matches("U?(TINYINT|SMALLINT|INTEGER|BIGINT|HUGEINT)|DECIMAL\\(\\d+,0\\)")) {
      return AtomType.INT;
    } else if (stored.matches("FLOAT|DOUBLE|DECIMAL\\([\\d, ]+\\)")) {
      return AtomType.NUMBER;
    } else if (stored.matches("TIMESTAMP[\\w ]*")) {
      return AtomType.TIMESTAMP;
    }
    return stored.equals("DATE")
        ? AtomType.DATE
        : stored.equals("JSON") ? AtomType.JSON : AtomType.STRING;
  }

  static boolean accepts(AtomType type, String stored) {
    AtomType closest = closest(stored);
    boolean text = stored.matches("VARCHAR|JSON|UUID|BLOB|DATE|INTERVAL|TIME[\\w ]*");
    return switch (type) {
      case ATOM -> text || closest == AtomType.INT;
      case STRING -> text;
      case NUMBER -> closest.isNumeric();
      case JSON -> closest == type || stored.equals("VARCHAR");
      case INT, DATE, TIMESTAMP -> closest == type;
    };
  }

  /** The stored types that may hold the values of a type, best first. */
  static List<String> candidates(AtomType type) {
    return switch (type) {
      case ATOM -> List.of("VARCHAR", "BIGINT", "DECIMAL(38,0)");
      case STRING -> List.of("VARCHAR");
      case INT -> List.of("BIGINT", "DECIMAL(38,0)");
      case NUMBER ->
          List.of(
              DECIMAL,
              "DECIMAL(38,18)",
              "DOUBLE",
              "DECIMAL(38,9)",
              "DECIMAL(38,0)",
              "DECIMAL(38,28)");
      case DATE -> List.of("DATE");
      case TIMESTAMP -> List.of(ZONED, "TIMESTAMP_NS");
      case JSON -> List.of("JSON");
    };
  }

  /** Whether every value of a type survives being written at a stored type. */
  boolean holdsAll(AtomType type, String stored) {
    return type != AtomType.ATOM
        && !type.isTime()
        && stored.equals(new Encoding(DUCKDB, storage).typeName(type));
  }

  String read(AtomType type, String stored, String value) {
    String text = stored.equals("BLOB") ? "to_base64(" + value + ")" : cast(value, "VARCHAR");
    return switch (type) {
      case STRING, JSON -> text;
      case ATOM ->
          closest(stored) == AtomType.INT
              ? AtomCode.encodeInteger(value)
              : AtomCode.encodeString(text);
      case INT -> number(value, "BIGINT");
      // By way of text, floating point gives its shortest decimal, which is what was meant.
      case NUMBER -> number(text, DECIMAL);
      case DATE -> number(value + " - " + EPOCH, "BIGINT");
      case TIMESTAMP ->
          number(
              (stored.endsWith("_NS")
                      ? "CAST(epoch_ns(%s) AS DECIMAL(19, 0)) * 0.000000001"
                      : "CAST(epoch_us(%s) AS DECIMAL(19, 0)) * 0.000001")
                  .formatted(value),
              DECIMAL);
    };
  }

  private String number(String value, String fixed) {
    return storage == Storage.CODED ? NumberCode.of(value) : cast(value, fixed);
  }

  String write(AtomType type, String stored, String value) {
    String number = storage == Storage.CODED ? NumberCode.digits(value) : value;
    return switch (type) {
      case STRING, JSON ->
          stored.equals("BLOB") ? "TRY(from_base64(" + value + "))" : cast(value, stored);
      case ATOM ->
          closest(stored) == AtomType.INT
              ? cast(AtomCode.decodeInteger(value), stored)
              : write(AtomType.STRING, stored, AtomCode.decodeString(value));
      case INT -> cast(number, stored);
      case NUMBER -> cast(stored.equals(DECIMAL) ? number : cast(number, "VARCHAR"), stored);
      case DATE -> "TRY(" + EPOCH + " + " + cast(number, "INTEGER") + ")";
      case TIMESTAMP ->
          cast(
              (stored.endsWith("_NS")
                      ? "TRY(make_timestamp_ns(TRY_CAST(%s * 1000000000 AS BIGINT)))"
                      : "TRY(make_timestamp(TRY_CAST(%s * 1000000 AS BIGINT)))")
                  .formatted(cast(number, DECIMAL)),
              stored);
    };
  }

  private static String cast(String value, String type) {
    return "TRY_CAST(" + value + " AS " + type + ")";
  }
}
