package beth.data.engine;

import static beth.compile.Dialect.DUCKDB;

import beth.nrc.Type;
import beth.nrc.Values;
import beth.syntax.InputException;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/**
 * One file of a table: its schema, and questions about its values that are answered in one pass.
 */
final class ParquetFile {
  /** What a query may read beside the columns: the number of the row, from 1. */
  static final String ROW_NUMBER = "t.n";

  /** How the folder of a null is named. DuckDB may write {@code NULL} instead. */
  private static final String NULLS = "__HIVE_DEFAULT_PARTITION__";

  /**
   * A column, or a field of a struct.
   *
   * @param alias what SQL calls it
   * @param folder whether it is named in the path, and so has no type of its own
   */
  record Field(String name, String alias, String type, boolean folder) {}

  /** Does something with a file. */
  interface Visitor {
    void visit(ParquetFile file) throws IOException;
  }

  private interface Step {
    void take(Path file, Map<String, String> folders) throws IOException;
  }

  private record Probe(String aggregate, LongConsumer action) {}

  private final Database database;
  private final Path path;
  private final Map<List<String>, ParquetNode> nodes = new HashMap<>();
  private final List<Field> columns = new ArrayList<>();
  private final String source;
  private final List<Probe> probes = new ArrayList<>();

  private ParquetFile(
      Database database, Path path, Map<String, String> folders, Map<String, String> types)
      throws IOException {
    this.database = database;
    this.path = path;
    String literal = database.toRead(path);
    String scan = " FROM read_parquet(" + literal + ", hive_partitioning = false)";
    Map<String, String> own = database.describe("SELECT *" + scan);
    nodes.put(List.of(), ParquetNode.of(database, literal));
    columns.addAll(declared(Place.row(""), own));
    StringBuilder select = new StringBuilder("SELECT *");
    folders.forEach(
        (name, text) -> {
          if (columns.stream().noneMatch(column -> column.name.equals(name))) {
            String type = String.valueOf(types.get(name));
            select.append(
                ", CAST(%s AS %s)"
                    .formatted(text.equals(NULLS) ? "NULL" : DUCKDB.string(text), type));
            columns.add(new Field(name, "c" + columns.size(), type, true));
          }
        });
    // The columns are renamed, so that none can be taken for anything else in a query.
    String aliases = String.join(", ", columns.stream().map(Field::alias).toList());
    source = "(" + select + ", row_number() OVER ()" + scan + ") AS t(" + aliases + ", n)";
  }

  /** Visits a file, or those in a folder and in its partitions, which are named key=value. */
  static void forEach(Database database, Path table, Visitor visitor) throws IOException {
    Map<Path, Map<String, String>> files = new TreeMap<>();
    list(table, Map.of(), files);
    if (files.isEmpty()) {
      throw new InputException(table.toString(), "the folder holds no Parquet file");
    }
    Map<String, String> types = new TreeMap<>();
    each(
        files,
        (file, folders) -> {
          if (folders.containsValue("NULL") && isByDuckDb(database, file)) {
            folders.replaceAll((name, text) -> text.equals("NULL") ? NULLS : text);
          }
          folders.forEach(
              (name, text) -> {
                if (!text.equals(NULLS)) {
                  types.merge(name, typeOf(text), (a, b) -> a.equals(b) ? a : "VARCHAR");
                }
              });
        });
    each(
        files,
        (file, folders) -> {
          folders.keySet().forEach(name -> types.putIfAbsent(name, "VARCHAR"));
          visitor.visit(new ParquetFile(database, file, folders, types));
        });
  }

  private static void each(Map<Path, Map<String, String>> files, Step step) {
    files.forEach(
        (file, folders) -> {
          try {
            step.take(file, folders);
          } catch (Database.Failure | IOException e) {
            throw new InputException(
                file.toString(), "cannot be read as Parquet: " + e.getMessage());
          }
        });
  }

  private static boolean isByDuckDb(Database database, Path file) throws IOException {
    String query = "SELECT created_by FROM parquet_file_metadata(" + database.toRead(file) + ")";
    return database.row(query).get(0).startsWith("DuckDB");
  }

  private static void list(
      Path path, Map<String, String> folders, Map<Path, Map<String, String>> files)
      throws IOException {
    if (!Files.isDirectory(path)) {
      files.put(path, folders);
      return;
    }
    try (Stream<Path> entries = Files.list(path)) {
      for (Path entry : entries.toList()) {
        String name = entry.toFile().getName();
        String[] sides = name.split("=", 2);
        Map<String, String> inner = new LinkedHashMap<>(folders);
        if (Files.isDirectory(entry) && sides.length == 2 && !name.startsWith(".")) {
          inner.put(unescaped(sides[0]), unescaped(sides[1]));
        } else if (name.equals("_delta_log")) {
          throw new InputException(
              path.toString(),
              "this is a Delta table, whose files may hold deleted rows; export it as Parquet");
        } else if (name.startsWith(".") || name.startsWith("_")) {
          continue;
        } else if (Files.isDirectory(entry)) {
          throw new InputException(
              entry.toString(), "a folder inside a Parquet table must be named key=value");
        }
        list(entry, inner, files);
      }
    }
  }

  private static String unescaped(String name) {
    String plain = name.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B");
    return URLDecoder.decode(plain, StandardCharsets.UTF_8);
  }

  /** A type that gives the same text back. */
  private static String typeOf(String text) {
    if (text.matches("0|-?[1-9]\\d{0,17}")) {
      return "BIGINT";
    } else if (text.matches("[1-9]\\d{3}-.*")
        && Values.parse(text, Type.AtomType.DATE).isPresent()) {
      return "DATE";
    }
    return text.matches("true|false") ? "BOOLEAN" : "VARCHAR";
  }

  /** The rows, for a {@code FROM} clause, under the alias {@code t}. */
  String source() {
    return source;
  }

  /** The columns of the row, or the fields of a struct. */
  List<Field> fields(Place place) throws IOException {
    return place.isRow()
        ? columns
        : declared(
            place, database.describe("SELECT unnest(" + place.sample() + ") FROM " + source));
  }

  /** Fields under the file's own names, as DuckDB renames one that differs from another in case. */
  private List<Field> declared(Place place, Map<String, String> shown) {
    ParquetNode group = Objects.requireNonNull(nodes.get(place.names())).content();
    List<Field> fields = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    shown.forEach(
        (name, type) -> {
          boolean one = shown.size() != group.children().size();
          ParquetNode node = one ? group : group.children().get(fields.size());
          String own = one || node.name().isEmpty() || !taken.add(node.name()) ? name : node.name();
          String alias = place.isRow() ? "c" + fields.size() : name;
          nodes.put(place.field(own, alias).names(), node);
          String stored =
              node.content().kind() == ParquetNode.Kind.NOTHING
                  ? type.replaceFirst("^INTEGER", ParquetTypes.NOTHING)
                  : type;
          fields.add(new Field(own, alias, stored, false));
        });
    return fields;
  }

  static boolean isStruct(String type) {
    return type.startsWith("STRUCT(") && type.endsWith(")");
  }

  static boolean isMap(String type) {
    return type.startsWith("MAP(") && type.endsWith(")");
  }

  /** A map as the list of its entries, and a list as it is. */
  static Place asList(Place place, String type) {
    return isMap(type) ? place.through(map -> "map_entries(" + map + ")") : place;
  }

  /** The type of the members of {@link #asList}, enough of it to tell its kind. */
  static String memberType(String type) {
    return isMap(type) ? "STRUCT(key, value)" : type.substring(0, type.lastIndexOf('['));
  }

  /** How DuckDB treats the atoms at a place. */
  ParquetNode.Kind kind(Place place) {
    ParquetNode node = nodes.get(place.names());
    return node == null ? ParquetNode.Kind.EXACT : node.content().kind();
  }

  /** Asks for the sum of a number over all rows, unless it is zero. */
  void sum(String number, LongConsumer action) {
    probes.add(new Probe("nullif(sum(" + number + "), 0)", action));
  }

  /** Asks for the first row in which a condition holds at a place, if there is one. */
  void find(Place place, String condition, LongConsumer action) {
    probes.add(
        new Probe(
            "min(CASE WHEN " + place.count(condition) + " > 0 THEN " + ROW_NUMBER + " END)",
            action));
  }

  /** Answers what was asked, in that order, and returns the number of rows. */
  long scan() throws IOException {
    StringBuilder query = new StringBuilder("SELECT count(*)");
    probes.forEach(probe -> query.append(", ").append(probe.aggregate));
    List<String> found = database.row(query + " FROM " + source);
    for (int i = 0; i < probes.size(); i++) {
      if (!found.get(i + 1).isEmpty()) {
        probes.get(i).action.accept(Long.parseLong(found.get(i + 1)));
      }
    }
    return Long.parseLong(found.get(0));
  }

  InputException fault(String message) {
    return new InputException(path.toString(), message);
  }
}
