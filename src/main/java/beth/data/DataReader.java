package beth.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import beth.nrc.Type;
import beth.nrc.Value;
import beth.syntax.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.DoubleConsumer;

/**
 * Reads the text inputs of one run, and checks them against their types. Rows are read as they are
 * asked for, and a fault is then an {@link InputException} that names the file, row and field.
 */
public final class DataReader {
  private interface Bytes {
    InputStream open() throws IOException;
  }

  private final Charset codePage;
  private final Header header;
  private final Atoms atoms = new Atoms();

  /** A reader of Unicode files whose columns are named. */
  public DataReader() {
    this(UTF_8, Header.NAMES);
  }

  /** A reader that falls back on a code page for files that are not Unicode. */
  public DataReader(Charset codePage, Header header) {
    this.codePage = codePage;
    this.header = header;
  }

  /** The atoms seen so far. Read inputs that mark their integers before those that do not. */
  public Atoms atoms() {
    return atoms;
  }

  /** The rows of a file in any format but Parquet. Progress runs from 0 to 1. */
  public Rows rows(Path file, Type type, DoubleConsumer progress) throws IOException {
    String name = file.toString();
    return rows(name, () -> Files.newInputStream(file), Files.size(file), type, progress);
  }

  /** The rows of a file with this name and content. */
  public Rows rows(String name, byte[] content, Type type) {
    return rows(name, () -> new ByteArrayInputStream(content), content.length, type, done -> {});
  }

  private Rows rows(String name, Bytes bytes, long size, Type type, DoubleConsumer progress) {
    Format format = Format.of(name);
    return sink -> {
      Charset unmarked = codePage.equals(UTF_8) || isUnicode(name, bytes) ? UTF_8 : codePage;
      try (InputStream in = bytes.open()) {
        Reader text = new Decoder(name, in, unmarked, n -> progress.accept(n / (size + 1.0)));
        switch (format) {
          case JSON, JSON_LINES ->
              JsonReader.read(name, text, format != Format.JSON, type, atoms, sink);
          case CSV, TSV -> new CsvReader(type, header, atoms).read(name, text, sink);
          case PARQUET -> throw new IllegalArgumentException("Parquet is not text");
        }
      }
    };
  }

  private static boolean isUnicode(String name, Bytes bytes) throws IOException {
    try (InputStream in = bytes.open()) {
      new Decoder(name, in, UTF_8, n -> {}).transferTo(Writer.nullWriter());
      return true;
    } catch (InputException e) {
      return false;
    }
  }

  /** A value from the command line: an atom as bare text or in JSON's quotes, and else JSON. */
  public Value inline(String name, String text, Type type) {
    try {
      boolean quoted = text.length() > 1 && text.startsWith("\"") && text.endsWith("\"");
      return quoted ? JsonReader.parse(text, type, atoms) : Scalars.parse(text, type, atoms);
    } catch (Fault e) {
      throw e.in(name);
    }
  }
}
