package beth.data.engine;

import static beth.compile.Dialect.DUCKDB;

import beth.compile.Compiler;
import beth.compile.Encoding;
import beth.compile.InputTables;
import beth.data.Atoms;
import beth.data.Rows;
import beth.nrc.Expr;
import beth.nrc.Type;
import beth.nrc.Value;
import com.fasterxml.jackson.core.JsonEncoding;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Runs compiled SQL in embedded DuckDB. Only the current row is ever held as a Java value. */
public final class DuckDbEngine implements Engine {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build())
          .build()
          .setRootValueSeparator("\n");

  /** Rows reach DuckDB in files of about this many bytes, which bounds the disk and its buffers. */
  private static final int BATCH_BYTES = 64 << 20;

  private static final int SMALLEST_BUFFER = 1 << 20;

  private final Database database;
  private final InputTables catalog = new InputTables(DUCKDB, true);
  private final Encoding encoding = new Encoding(DUCKDB);
  private final Codec codec = new Codec();
  private long results;

  /** Starts DuckDB, with a limit on its memory in bytes if one is given. */
  public DuckDbEngine(Optional<Long> memoryLimit) throws IOException {
    database = new Database(memoryLimit);
  }

  Database database() {
    return database;
  }

  InputTables catalog() {
    return catalog;
  }

  @Override
  public void load(String name, Type type, Rows rows) throws IOException {
    Type row = Rows.rowType(type);
    List<String> definitions = new ArrayList<>();
    Map<String, String> types = new LinkedHashMap<>();
    for (Encoding.Column column : Encoding.columns(row)) {
      definitions.add(DUCKDB.identifier(column.name()) + " " + encoding.typeName(column.type()));
      types.put(column.name(), DUCKDB.string(encoding.typeName(column.type())));
    }
    String table = catalog.declare(name, type);
    database.execute(
        "CREATE OR REPLACE TABLE " + table + " (" + String.join(", ", definitions) + ")");
    try (Batch batch = new Batch(table, DUCKDB.struct(types))) {
      rows.into(value -> batch.add(value, row));
      batch.insert();
    }
  }

  /** Rows on their way into a table. */
  private final class Batch implements AutoCloseable {
    private final Path file = database.scratchFile("batch.jsonl");
    private final String table;
    private final String columns;
    private final Counter written;
    private final JsonGenerator out;
    private long longest = SMALLEST_BUFFER;

    Batch(String table, String columns) throws IOException {
      this.table = table;
      this.columns = columns;
      written = new Counter(file);
      out = JSON.createGenerator(written, JsonEncoding.UTF8);
    }

    void add(Value row, Type type) throws IOException {
      long before = written.bytes + out.getOutputBuffered();
      codec.writeRow(row, type, out);
      longest = Math.max(longest, written.bytes + out.getOutputBuffered() - before);
      if (written.bytes > BATCH_BYTES) {
        insert();
      }
    }

    void insert() throws IOException {
      out.flush();
      if (written.bytes > 0) {
        database.execute(
            ("INSERT INTO %s SELECT * FROM read_json(%s, format = 'newline_delimited', records = true,"
                    + " hive_partitioning = false, columns = %s, maximum_object_size = %s)")
                .formatted(table, Database.toRead(file), columns, longest + SMALLEST_BUFFER));
      }
      written.clear();
    }

    @Override
    public void close() throws IOException {
      out.close();
      Files.delete(file);
    }
  }

  /** A file that knows its size without asking the system. */
  private static final class Counter extends OutputStream {
    private final FileChannel channel;
    private final OutputStream out;
    private long bytes;

    Counter(Path file) throws IOException {
      channel = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
      out = Channels.newOutputStream(channel);
    }

    void clear() throws IOException {
      channel.truncate(0);
      bytes = 0;
    }

    @Override
    public void write(int b) throws IOException {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] from, int offset, int length) throws IOException {
      out.write(from, offset, length);
      bytes += length;
    }

    @Override
    public void close() throws IOException {
      out.close();
    }
  }

  @Override
  public void loadParquet(String name, Type type, Path path, Atoms atoms) throws IOException {
    new ParquetReader(database, path).load(catalog.declare(name, type), type, atoms);
  }

  @Override
  public Rows evaluate(Expr program) {
    return rows(Compiler.compile(program, catalog), Rows.rowType(program.type()));
  }

  @Override
  public Optional<Value> first(Expr program) throws IOException {
    List<Value> found = new ArrayList<>();
    rows(Compiler.compile(program, catalog) + "\nLIMIT 1", program.type().element())
        .into(found::add);
    return found.stream().findFirst();
  }

  /**
   * The rows of a query whose columns are those of the type. They pass through a file: the driver
   * either holds a whole result in memory, or streams it and takes an error for its end.
   */
  Rows rows(String query, Type row) {
    return sink -> {
      Path file = database.scratchFile("result-" + ++results + ".jsonl");
      database.execute("COPY (%s) TO %s (FORMAT json)".formatted(query, Database.toWrite(file)));
      try (JsonParser in = JSON.createParser(file.toFile())) {
        while (in.nextToken() != null) {
          sink.accept(codec.readRow(row, in));
        }
      } finally {
        Files.delete(file);
      }
    };
  }

  @Override
  public void writeParquet(Expr program, Path file) throws IOException {
    new ParquetWriter(database)
        .write(Compiler.compile(program, catalog), Rows.rowType(program.type()), file);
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
