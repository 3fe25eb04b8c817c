package beth.data.engine;

import static beth.compile.Dialect.DUCKDB;

import beth.compile.Encoding;
import beth.compile.Encoding.Column;
import beth.data.Atoms;
import beth.data.FieldFinder;
import beth.data.Rows;
import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Value;
import beth.syntax.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Loads Parquet inside DuckDB. The schema is checked first, and then the values in one pass. */
final class ParquetReader {
  private static final Pattern INTEGER =
      Pattern.compile("U?(TINYINT|SMALLINT|INTEGER|BIGINT|HUGEINT)|DECIMAL\\(\\d+,0\\)");

  private static final Pattern FRACTION = Pattern.compile("FLOAT|DOUBLE|DECIMAL\\(\\d+,\\d+\\)");

  /** The types whose text is a faithful name for the value. */
  private static final Pattern TEXT =
      Pattern.compile("VARCHAR|JSON|UUID|DATE|TIME|TIMESTAMP(_\\w+)?");

  /** What to do with the number of the first row that meets a condition. */
  private record Probe(String condition, LongConsumer action) {}

  private final Database database;
  private final Encoding encoding = new Encoding(DUCKDB);
  private final Path path;
  private final List<Probe> probes = new ArrayList<>();
  private Path file;

  ParquetReader(Database database, Path path) {
    this.database = database;
    this.path = path;
    this.file = path;
  }

  void load(String table, Type type, Atoms atoms) throws IOException {
    String command = "CREATE OR REPLACE TABLE " + table + " AS ";
    for (Path part : parts()) {
      file = part;
      try {
        database.execute(command + checked(Rows.rowType(type), atoms));
      } catch (Database.Failure | IOException e) {
        throw fault("cannot be read as Parquet: " + e.getMessage());
      }
      command = "INSERT INTO " + table + " ";
    }
    String count = database.row("SELECT count(*) FROM " + table).get(0);
    if (!type.isCollection() && !count.equals("1")) {
      throw new InputException(
          path.toString(), "this input is a single row, but the file has " + count);
    }
  }

  /** Spark writes a table as a folder of files. */
  private List<Path> parts() throws IOException {
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    try (Stream<Path> files = Files.list(path)) {
      List<Path> parts =
          files.filter(part -> !part.toFile().getName().matches("[._].*")).sorted().toList();
      if (parts.isEmpty() || parts.stream().anyMatch(Files::isDirectory)) {
        throw fault("a folder of Parquet must hold files, and no partitions or other folders");
      }
      return parts;
    }
  }

  private String source() {
    return "read_parquet(" + Database.toRead(file) + ", hive_partitioning = false)";
  }

  /** The query for the rows of the current file in canonical form. */
  private String checked(Type row, Atoms atoms) throws IOException {
    probes.clear();
    List<String> cells = new ArrayList<>();
    Map<String, String> values = fields(row, Place.row("t"), atoms);
    for (Column column : Encoding.columns(row)) {
      String value = encoding.canonical(column.type(), String.valueOf(values.get(column.name())));
      cells.add(
          "CAST(%s AS %s) AS %s"
              .formatted(
                  value, encoding.typeName(column.type()), DUCKDB.identifier(column.name())));
    }
    List<String> firsts = new ArrayList<>(List.of("count(*)"));
    probes.forEach(
        probe -> firsts.add("min(CASE WHEN " + probe.condition + " THEN t.beth_row_ END)"));
    String numbered = "(SELECT *, row_number() OVER () AS beth_row_ FROM " + source() + ") AS t";
    List<String> found = database.row("SELECT " + String.join(", ", firsts) + " FROM " + numbered);
    for (int i = 0; i < probes.size(); i++) {
      if (!found.get(i + 1).isEmpty()) {
        probes.get(i).action.accept(Long.parseLong(found.get(i + 1)));
      }
    }
    return "SELECT " + String.join(", ", cells) + " FROM " + source() + " AS t";
  }

  private Map<String, String> describe(String items) throws IOException {
    return database.describe("SELECT " + items + " FROM " + source() + " AS t");
  }

  private Map<String, String> fields(Type type, Place place, Atoms atoms) throws IOException {
    Map<String, String> stored = describe(place.isRow() ? "*" : "unnest(" + place.sample() + ")");
    List<String> names = List.copyOf(stored.keySet());
    List<Column> columns = Encoding.columns(type);
    List<String> wanted = columns.stream().map(Column::name).toList();
    Map<String, String> values = new LinkedHashMap<>();
    for (Column column : columns) {
      boolean sole = !Encoding.hasFields(type) && names.size() == 1;
      List<Integer> found = sole ? List.of(0) : FieldFinder.find(column.name(), wanted, names);
      if (found.size() != 1) {
        throw fault(
            "field '%s': there is %s column of that name among %s"
                .formatted(
                    place.field(column.label(), column.name()).path(),
                    found.isEmpty() ? "no" : "more than one",
                    String.join(", ", names)));
      }
      String name = names.get(found.get(0));
      Place inner = place.field(column.label(), name);
      values.put(
          column.name(), convert(column.type(), inner, String.valueOf(stored.get(name)), atoms));
    }
    return values;
  }

  private String convert(Type type, Place place, String stored, Atoms atoms) throws IOException {
    refuse(place, place.value() + " IS NULL", "the value is null");
    if (stored.equals("\"NULL\"")) {
      // The type of a column without values, such as the members of lists that are all empty.
      return "CAST(NULL AS " + encoding.typeName(type) + ")";
    } else if (type instanceof AtomType atom) {
      return atom(atom, place, stored, atoms);
    } else if (type.isCollection()) {
      require(stored.endsWith("]"), "a list", place, stored);
      String element = stored.substring(0, stored.lastIndexOf('['));
      Place member = place.member();
      return DUCKDB.transform(
          place.value(), member.value(), convert(type.element(), member, element, atoms));
    } else if (Encoding.hasFields(type)) {
      require(stored.startsWith("STRUCT(") && stored.endsWith(")"), "a struct", place, stored);
      return DUCKDB.struct(fields(type, place, atoms));
    }
    require(stored.equals("BOOLEAN"), "a boolean", place, stored);
    return type.isBool() ? place.value() : "TRUE";
  }

  private String atom(AtomType type, Place place, String stored, Atoms atoms) {
    boolean integer = INTEGER.matcher(stored).matches();
    String text = "CAST(" + place.value() + " AS VARCHAR)";
    if (type == AtomType.INT) {
      require(integer, "an integer", place, stored);
      String narrow = "TRY_CAST(" + place.value() + " AS BIGINT)";
      refuse(place, narrow + " IS NULL", "the value passes the limit of 64 bits for an Int");
      return narrow;
    } else if (type == AtomType.NUMBER) {
      require(integer || FRACTION.matcher(stored).matches(), "a number", place, stored);
      // By way of text, floating point gives its shortest decimal, which is what was meant.
      String exact = "TRY_CAST(" + text + " AS " + encoding.typeName(type) + ")";
      String back = "TRY_CAST(CAST(" + exact + " AS VARCHAR) AS " + stored + ")";
      refuse(
          place,
          back + " IS DISTINCT FROM " + place.value(),
          "the value passes the limit of " + Encoding.LIMITS);
      return exact;
    } else if (type == AtomType.ATOM && integer) {
      probe(place, place.value() + " IS NOT NULL", row -> atoms.saw(Value.Int.of(0)));
      return AtomCode.encodeInteger(text);
    }
    require(
        TEXT.matcher(stored).matches(),
        type == AtomType.ATOM ? "a string or an integer" : "a string",
        place,
        stored);
    if (type == AtomType.STRING) {
      return text;
    }
    probe(
        place,
        "regexp_full_match(" + text + ", '0|-?[1-9][0-9]*')",
        row -> atoms.saw(new Value.Text("0")));
    return AtomCode.encodeString(text);
  }

  private void probe(Place place, String condition, LongConsumer action) {
    probes.add(new Probe(place.somewhere().apply(condition), action));
  }

  private void refuse(Place place, String condition, String cause) {
    probe(
        place,
        condition,
        row -> {
          throw fault("row " + row + ", field '" + place.path() + "': " + cause);
        });
  }

  private void require(boolean fits, String wanted, Place place, String stored) {
    if (!fits) {
      throw fault(
          "field '" + place.path() + "': expected " + wanted + ", found the type " + stored);
    }
  }

  private InputException fault(String message) {
    return new InputException(file.toString(), message);
  }
}
