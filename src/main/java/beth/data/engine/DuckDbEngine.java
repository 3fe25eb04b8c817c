package beth.data.engine;

import static beth.compile.Dialect.DUCKDB;

import beth.compile.Compiler;
import beth.compile.Encoding;
import beth.compile.InputTables;
import beth.compile.NumberCode;
import beth.compile.Origins;
import beth.compile.Overflow;
import beth.compile.Storage;
import beth.data.Atoms;
import beth.data.JsonText;
import beth.data.Losses;
import beth.data.Rows;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.syntax.InputException;
import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Runs compiled SQL in embedded DuckDB. Only the current row is ever held as a Java value. Numbers
 * have SQL's own types until one does not fit, and from then on all are in the {@link NumberCode}.
 */
public final class DuckDbEngine implements Engine {
  /** No input has this name, since a problem file cannot hold a zero byte. */
  private static final String STAGED = "\0staged";

  private final Database database;
  private final InputTables catalog = new InputTables(DUCKDB, Storage.FIXED);
  private final Map<String, String> storedTypes = new HashMap<>();
  private long results;

  private interface Step {
    void run() throws IOException;
  }

  private interface QueryUse {
    void run(String query) throws IOException;
  }

  /** Starts DuckDB, with a limit on its memory in bytes if one is given. */
  public DuckDbEngine(Optional<Long> memoryLimit) throws IOException {
    database = new Database(memoryLimit);
  }

  public Database database() {
    return database;
  }

  /** The types that the inputs had in Parquet, by the names that {@link Origins} gives places. */
  Map<String, String> storedTypes() {
    return storedTypes;
  }

  /** Does a step, and does it again with coded numbers if it needs them. */
  private void atAnyWidth(Step step) throws IOException {
    try {
      step.run();
    } catch (Overflow e) {
      if (catalog.encoding().storage() == Storage.CODED) {
        throw new LimitExceeded(
            "a sum or a product passes DuckDB's limit of "
                + NumberCode.DIGITS
                + " digits; --engine reference has none");
      }
      codeNumbers();
      atAnyWidth(step);
    }
  }

  void codeNumbers() throws IOException {
    catalog.storeAs(Storage.CODED);
    for (Map.Entry<String, Type> input : catalog.types().entrySet()) {
      List<String> cells = new ArrayList<>();
      for (Encoding.Column column : Encoding.columns(Rows.rowType(input.getValue()))) {
        String name = DUCKDB.identifier(column.name());
        cells.add(catalog.encoding().coded(column.type(), "t." + name) + " AS " + name);
      }
      database.execute(
          "CREATE OR REPLACE TABLE %1$s AS SELECT %2$s FROM %1$s AS t"
              .formatted(catalog.table(input.getKey()), String.join(", ", cells)));
    }
  }

  /** Makes an empty table for an input, and returns its quoted name. */
  private String create(String name, Type type) throws IOException {
    String table = catalog.declare(name, type);
    database.execute(
        "CREATE OR REPLACE TABLE " + table + " " + catalog.encoding().definition(type));
    return table;
  }

  @Override
  public void load(String name, Type type, Rows rows) throws IOException {
    try (Batch batch = new Batch(database, catalog, create(name, type), Rows.rowType(type))) {
      rows.into(value -> atAnyWidth(() -> batch.add(value)));
      batch.insert();
    }
  }

  @Override
  public void loadParquet(String name, Type type, Path path, Atoms atoms, Losses losses)
      throws IOException {
    boolean json = Encoding.holds(type, part -> part == Type.AtomType.JSON);
    atAnyWidth(
        () -> {
          ParquetReader reader = new ParquetReader(database, catalog.encoding(), atoms);
          reader.load(create(json ? STAGED : name, type), name, type, path, losses);
          storedTypes.putAll(reader.storedTypes());
        });
    if (json) {
      // Only Java can give equal JSON values the same text.
      Codec tidy =
          new Codec(catalog.encoding().storage()) {
            @Override
            Value read(Type part, JsonParser in) throws IOException {
              try {
                return part == Type.AtomType.JSON
                    ? new Value.Text(JsonText.canonical(in.getText()))
                    : super.read(part, in);
              } catch (IllegalArgumentException e) {
                throw new InputException(path.toString(), "in a Json column, " + e.getMessage());
              }
            }
          };
      load(name, type, rows("FROM " + catalog.table(STAGED), Rows.rowType(type), tidy));
      create(STAGED, type);
    }
  }

  /** The SQL for a program, which may hold only as long as the inputs stay as they are. */
  public String query(Expr program) throws IOException {
    Optional<Compiler.Shortcut> shortcut = Compiler.shortcut(program, catalog);
    return shortcut.isPresent() && database.row(shortcut.get().test()).equals(List.of("true"))
        ? shortcut.get().query()
        : Compiler.compile(program, catalog);
  }

  /** The same after statements that have done most of the work, in little memory. */
  String lastStep(Expr program) throws IOException {
    List<String> steps = Compiler.inSteps(program, catalog);
    for (String step : steps.subList(0, steps.size() - 1)) {
      database.execute(step);
    }
    return steps.get(steps.size() - 1);
  }

  private void withQuery(Expr program, QueryUse use) throws IOException {
    atAnyWidth(
        () -> {
          try {
            use.run(query(program));
          } catch (Database.OutOfMemory e) {
            use.run(lastStep(program));
          }
        });
  }

  @Override
  public Rows evaluate(Expr program) {
    return rows(program, "");
  }

  @Override
  public Optional<Value> first(Expr program) throws IOException {
    List<Value> found = new ArrayList<>();
    rows(program, "\nLIMIT 1").into(found::add);
    return found.stream().findFirst();
  }

  private Rows rows(Expr program, String limit) {
    return sink -> {
      Path file = resultFile();
      withQuery(program, query -> copy(query + limit, file));
      read(file, Rows.rowType(program.type()), new Codec(catalog.encoding().storage()), sink);
    };
  }

  /** The rows of a query whose columns are those of the type. */
  Rows rows(String query, Type row, Codec codec) {
    return sink -> {
      Path file = resultFile();
      copy(query, file);
      read(file, row, codec, sink);
    };
  }

  /**
   * The driver either holds a whole result in memory, or streams it and takes an error for its end.
   */
  private Path resultFile() {
    return database.scratchFile("result-" + ++results + ".jsonl");
  }

  private void copy(String query, Path file) throws IOException {
    database.execute("COPY (%s) TO %s (FORMAT json)".formatted(query, Database.toWrite(file)));
  }

  private static void read(Path file, Type row, Codec codec, Rows.Sink sink) throws IOException {
    try (JsonParser in = Codec.JSON.createParser(file.toFile())) {
      while (in.nextToken() != null) {
        sink.accept(codec.readRow(row, in));
      }
    } finally {
      Files.delete(file);
    }
  }

  @Override
  public void writeParquet(Expr program, Path file) throws IOException {
    writeParquet(program, Origins.carry(storedTypes, program, catalog.types()), file);
  }

  /** Writes each place of the result at the type given for it, if its values fit that. */
  void writeParquet(Expr program, Map<String, String> types, Path file) throws IOException {
    withQuery(
        program,
        query ->
            new ParquetWriter(database, catalog.encoding().storage(), types)
                .write(query, program.type(), file));
  }

  @Override
  public double progress() {
    return database.progress();
  }

  @Override
  public void close() {
    database.close();
  }
}
