package beth.data.engine;

import static beth.compile.Dialect.DUCKDB;

import beth.compile.Encoding;
import beth.compile.Encoding.Column;
import beth.compile.Origins;
import beth.compile.Overflow;
import beth.compile.Storage;
import beth.data.Atoms;
import beth.data.FieldFinder;
import beth.data.Losses;
import beth.data.Rows;
import beth.data.engine.ParquetFile.Field;
import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Type.Keyed;
import beth.nrc.Type.ListType;
import beth.nrc.Type.MapType;
import beth.nrc.Type.OptionalType;
import beth.nrc.Type.RecordType;
import beth.nrc.Value;
import beth.syntax.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Loads Parquet inside DuckDB. The schema of each file is checked first, and then its values. The
 * rows of a list are its items, in the order of the files.
 */
final class ParquetReader {
  private final Database database;
  private final Encoding encoding;
  private final ParquetTypes types;
  private final Atoms atoms;
  private final Map<String, String> storedTypes = new LinkedHashMap<>();

  /** These are told only at the end, since an {@link Overflow} starts the reading again. */
  private final List<Consumer<Losses>> lost = new ArrayList<>();

  private final Set<String> cut = new HashSet<>();
  private long rows;

  ParquetReader(Database database, Encoding encoding, Atoms atoms) {
    this.database = database;
    this.encoding = encoding;
    this.atoms = atoms;
    types = new ParquetTypes(encoding.storage());
  }

  /** The type in the files of each atom that was read, by its {@link Place#origin}. */
  Map<String, String> storedTypes() {
    return storedTypes;
  }

  /** Fills the empty table of an input. */
  void load(String table, String input, Type type, Path path, Losses losses) throws IOException {
    ParquetFile.forEach(database, path, file -> new Conversion(file).insert(table, input, type));
    if (!Rows.isMany(type) && rows != 1) {
      throw new InputException(
          path.toString(), "this input is a single row, but the file has " + rows);
    } else if (type instanceof MapType && distinct("key", table) != rows) {
      throw new InputException(path.toString(), "this input is a map, but a key repeats");
    } else if (type.isCollection()) {
      // Rows whose hashes all differ are distinct.
      boolean unique = distinct("hash(*COLUMNS(*))", table) == rows;
      losses.repeats("", type, unique ? 0 : rows - distinct("*", table));
    }
    lost.forEach(loss -> loss.accept(losses));
  }

  private long distinct(String columns, String table) throws IOException {
    return Long.parseLong(
        database
            .row("SELECT count(*) FROM (SELECT DISTINCT " + columns + " FROM " + table + ")")
            .get(0));
  }

  /** The SQL that turns the values of one file into canonical form. */
  private final class Conversion {
    private final ParquetFile file;

    Conversion(ParquetFile file) {
      this.file = file;
    }

    void insert(String table, String input, Type type) throws IOException {
      Type row = Encoding.member(Rows.isMany(type) ? type : new ListType(type));
      Map<String, String> values =
          fields(row, Place.row(Origins.input(input)), type instanceof MapType);
      List<String> cells = new ArrayList<>();
      if (type instanceof ListType) {
        cells.add(encoding.integer(ParquetFile.ROW_NUMBER + " + " + (rows - 1)));
        cells.addAll(Encoding.hasFields(row) ? List.of(DUCKDB.struct(values)) : values.values());
      } else {
        Encoding.columns(row)
            .forEach(column -> cells.add(String.valueOf(values.get(column.name()))));
      }
      rows += file.scan();
      database.execute(
          "INSERT INTO %s SELECT %s FROM %s"
              .formatted(table, String.join(", ", cells), file.source()));
    }

    /** The fields of a record in canonical order. The key of an entry may have any atom's type. */
    private Map<String, String> fields(Type type, Place place, boolean entry) throws IOException {
      List<Field> stored = file.fields(place);
      List<Field> unused = new ArrayList<>(stored);
      List<String> names = stored.stream().map(Field::name).toList();
      List<Column> columns = new ArrayList<>(Encoding.columns(type));
      // A file that Beth or its SQL wrote has the names that SQL needs in place of the labels.
      boolean renamed =
          !columns.stream().map(Column::label).allMatch(names::contains)
              && columns.stream().map(Column::name).allMatch(names::contains);
      Function<Column, String> naming = renamed ? Column::name : Column::label;
      List<String> wanted = columns.stream().map(naming).toList();
      columns.sort(Comparator.comparing(Column::label, RecordType.LABEL_ORDER));
      Map<String, String> values = new LinkedHashMap<>();
      for (Column column : columns) {
        boolean sole = !Encoding.hasFields(type) && names.size() == 1;
        List<Integer> found =
            sole ? List.of(0) : FieldFinder.find(naming.apply(column), wanted, names);
        if (found.isEmpty()
            && type instanceof RecordType record
            && record.mayLack(column.label())) {
          values.put(column.name(), none(column.type()));
          continue;
        } else if (found.size() != 1) {
          throw file.fault(
              "field '%s': there is %s column of that name among %s"
                  .formatted(
                      place.field(column.label(), column.name()).path(),
                      found.isEmpty() ? "no" : "more than one",
                      String.join(", ", names)));
        }
        Field field = stored.get(found.get(0));
        unused.remove(field);
        Place inner = place.field(column.label(), field.alias());
        boolean key = entry && column.label().equals(Keyed.KEY);
        if (key
            && field.type().matches("[\\w ]+|DECIMAL.*\\)")
            && !ParquetTypes.accepts(AtomType.STRING, field.type())) {
          storedTypes.putIfAbsent(inner.origin(), field.type());
        }
        boolean text =
            (key || field.folder())
                && Type.optional(column.type()).element() == AtomType.STRING
                && !ParquetTypes.accepts(AtomType.STRING, field.type());
        values.put(column.name(), convert(column.type(), inner, text ? "VARCHAR" : field.type()));
      }
      for (Field field : unused) {
        Place inner = place.field(field.name(), field.alias());
        file.sum(
            inner.count(inner.value() + " IS NOT NULL"),
            count ->
                lost.add(
                    losses ->
                        losses.undeclared(inner.path(), "the type from 'beth schema'", count)));
      }
      return values;
    }

    private String none(Type type) {
      return "CAST(NULL AS " + encoding.typeName(type) + ")";
    }

    private String convert(Type type, Place place, String stored) throws IOException {
      if (!(type instanceof OptionalType)) {
        refuse(place, place.value() + " IS NULL", "the value is null, and the type has no '?'");
      }
      if (stored.equals(ParquetTypes.NOTHING)) {
        return none(type);
      } else if (type instanceof OptionalType) {
        return optional(type.element(), place, stored);
      } else if (type instanceof AtomType atom) {
        return atom(atom, place, stored);
      } else if (Rows.isMany(type)) {
        require(
            stored.endsWith("]") || ParquetFile.isMap(stored),
            type instanceof MapType ? "a map" : "a list",
            place,
            stored);
        return array(type, ParquetFile.asList(place, stored), ParquetFile.memberType(stored));
      } else if (Encoding.hasFields(type)) {
        require(ParquetFile.isStruct(stored), "a struct", place, stored);
        return DUCKDB.struct(fields(type, place, false));
      }
      require(stored.equals("BOOLEAN"), "a boolean", place, stored);
      return type.isBool() ? place.value() : "TRUE";
    }

    private String optional(Type type, Place place, String stored) throws IOException {
      String present = place.value() + " IS NOT NULL";
      String value;
      if (!(type instanceof OptionalType)) {
        present +=
            type == AtomType.JSON
                ? " AND NOT regexp_full_match(" + place.value() + ", '\\s*null\\s*')"
                : "";
        value = convert(type, place.present(), stored);
      } else if (stored.startsWith("STRUCT(" + Encoding.PRESENT + " ")
          && ParquetFile.isStruct(stored)) {
        Place inner = place.present().through(struct -> DUCKDB.field(struct, Encoding.PRESENT));
        value =
            DUCKDB.struct(
                Map.of(Encoding.PRESENT, convert(type, inner, file.fields(place).get(0).type())));
      } else {
        // A plain column cannot tell the two apart, so its nulls stay nulls.
        return DUCKDB.struct(Map.of(Encoding.PRESENT, convert(type, place, stored)));
      }
      return "CASE WHEN " + present + " THEN " + value + " END";
    }

    private String array(Type type, Place place, String element) throws IOException {
      Place member = place.member();
      boolean map = type instanceof MapType;
      require(!map || ParquetFile.isStruct(element), "a map", place, element + "[]");
      String each =
          map
              ? DUCKDB.struct(fields(type.element(), member, true))
              : convert(Encoding.member(type), member, element);
      String array = DUCKDB.transform(place.value(), member.value(), each);
      if (type instanceof ListType) {
        return array;
      }
      String set = encoding.sortedSet(type.element(), array);
      if (map) {
        String keys = DUCKDB.transform(array, "e_0", DUCKDB.field("e_0", Keyed.KEY));
        refuse(place, "list_unique(" + keys + ") < len(" + place.value() + ")", "a key repeats");
      } else {
        file.sum(
            place.total().apply("len(" + place.value() + ") - len(" + set + ")"),
            count -> lost.add(losses -> losses.repeats(place.path(), type, count)));
        file.sum(
            place.count("list_sort(%1$s) IS DISTINCT FROM %1$s".formatted(array)),
            count -> lost.add(losses -> losses.order(place.path(), type, count)));
      }
      return set;
    }

    private String atom(AtomType type, Place place, String stored) throws IOException {
      require(ParquetTypes.accepts(type, stored), described(type), place, stored);
      if (file.kind(place) == ParquetNode.Kind.WIDE_DECIMAL) {
        throw file.fault(
            "field '"
                + place.path()
                + "': the file has decimals of over 38 digits, which DuckDB misreads as doubles;"
                + " save them as strings");
      } else if (file.kind(place) == ParquetNode.Kind.NANOSECONDS && cut.add(place.path())) {
        lost.add(
            losses ->
                losses.doubt(
                    "the times in '" + place.path() + "' are read only to the microsecond"));
      }
      storedTypes.putIfAbsent(place.origin(), stored);
      String value = place.value();
      String read = types.read(type, stored, value);
      if (type.isTime() || stored.matches("FLOAT|DOUBLE")) {
        refuse(place, "NOT isfinite(" + value + ")", "the value is infinite or not a number");
      } else if (type == AtomType.JSON) {
        refuse(place, "NOT json_valid(" + value + ")", "the value is not JSON");
      } else if (type == AtomType.ATOM && ParquetTypes.closest(stored) == AtomType.INT) {
        file.find(place, value + " IS NOT NULL", row -> atoms.saw(Value.Int.of(0)));
      } else if (type == AtomType.ATOM) {
        file.find(
            place,
            "regexp_full_match(" + read + ", '0|-?[1-9][0-9]*')",
            row -> atoms.saw(new Value.Text("0")));
      }
      if (type.isNumeric() && encoding.storage() == Storage.FIXED) {
        file.find(
            place,
            types.write(type, stored, read) + " IS DISTINCT FROM " + value,
            row -> {
              throw new Overflow("a number passes the limit of " + Encoding.LIMITS);
            });
      }
      return read;
    }

    private void refuse(Place place, String condition, String cause) {
      file.find(
          place,
          condition,
          row -> {
            throw file.fault("row " + row + ", field '" + place.path() + "': " + cause);
          });
    }

    private void require(boolean fits, String wanted, Place place, String stored) {
      if (!fits) {
        throw file.fault(
            "field '" + place.path() + "': expected " + wanted + ", found the type " + stored);
      }
    }
  }

  private static String described(AtomType type) {
    return switch (type) {
      case ATOM -> "a string or an integer";
      case INT -> "an integer";
      case JSON -> "JSON text";
      case STRING, NUMBER, DATE, TIMESTAMP -> "a " + type.name().toLowerCase(Locale.ROOT);
    };
  }
}
