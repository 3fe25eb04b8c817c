package beth.data.engine;

import static beth.compile.Dialect.DUCKDB;

import beth.compile.Encoding;
import beth.compile.InputTables;
import beth.compile.Overflow;
import beth.nrc.Type;
import beth.nrc.Value;
import com.fasterxml.jackson.core.JsonEncoding;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.Map;

/** Rows on their way into a table, in a file that knows its size without asking the system. */
final class Batch extends OutputStream {
  /** Rows reach DuckDB in files of about this many bytes, which bounds the disk and its buffers. */
  private static final int MOST_BYTES = 64 << 20;

  private static final int SMALLEST_BUFFER = 1 << 20;

  private final Database database;
  private final InputTables catalog;
  private final String table;
  private final Type row;
  private final Path file;
  private final FileChannel channel;
  private final OutputStream stream;
  private JsonGenerator out;
  private Codec codec;
  private long bytes;
  private long longest = SMALLEST_BUFFER;

  Batch(Database database, InputTables catalog, String table, Type row) throws IOException {
    this.database = database;
    this.catalog = catalog;
    this.table = table;
    this.row = row;
    file = database.scratchFile("batch.jsonl");
    channel = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    stream = Channels.newOutputStream(channel);
    out = Codec.JSON.createGenerator(this, JsonEncoding.UTF8);
    codec = new Codec(catalog.encoding().storage());
  }

  /** Adds a row. After an {@link Overflow}, the table holds all earlier rows and this is empty. */
  void add(Value value) throws IOException {
    if (codec.storage() != catalog.encoding().storage()) {
      codec = new Codec(catalog.encoding().storage());
    }
    long before = bytes + out.getOutputBuffered();
    try {
      codec.writeRow(value, row, out);
    } catch (Overflow e) {
      out.flush();
      out = Codec.JSON.createGenerator(this, JsonEncoding.UTF8);
      truncate(before);
      insert();
      throw e;
    }
    longest = Math.max(longest, bytes + out.getOutputBuffered() - before);
    if (bytes > MOST_BYTES) {
      insert();
    }
  }

  void insert() throws IOException {
    out.flush();
    Map<String, String> types = new LinkedHashMap<>();
    for (Encoding.Column column : Encoding.columns(row)) {
      types.put(column.name(), DUCKDB.string(catalog.encoding().typeName(column.type())));
    }
    if (bytes > 0) {
      database.execute(
          ("INSERT INTO %s SELECT * FROM read_json(%s, format = 'newline_delimited', records ="
                  + " true, hive_partitioning = false, columns = %s, maximum_object_size = %s)")
              .formatted(
                  table, database.toRead(file), DUCKDB.struct(types), longest + SMALLEST_BUFFER));
    }
    truncate(0);
  }

  private void truncate(long size) throws IOException {
    channel.truncate(size);
    bytes = size;
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] from, int offset, int length) throws IOException {
    stream.write(from, offset, length);
    bytes += length;
  }

  @Override
  public void close() throws IOException {
    stream.close();
    Files.delete(file);
  }
}
