package beth.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import beth.syntax.InputException;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** The text of a data file, which can be read any number of times. */
final class TextFile implements AutoCloseable {
  private static final int GZIP_MARK = 0x1F8B;
  private static final int BUFFER = 1 << 16;

  private interface Bytes {
    InputStream open() throws IOException;
  }

  final String name;
  final Format format;
  final List<String> field;
  final TextOptions options;
  private final Bytes bytes;
  private final long size;
  private final @Nullable Scratch copy;
  private @Nullable Charset unmarked;

  /** A pipe can be read only once, so it is copied. */
  TextFile(DataFile file, TextOptions options) throws IOException {
    name = file.path().toString();
    format = file.format();
    field = file.field();
    this.options = options;
    copy = Files.isRegularFile(file.path()) ? null : Scratch.temporary();
    Path path = copy == null ? file.path() : copy.file("input");
    if (copy != null) {
      try (InputStream in = new FileInputStream(name)) {
        Files.copy(in, path);
      }
    }
    bytes = () -> Files.newInputStream(path);
    size = Files.size(path);
  }

  TextFile(String name, byte[] content, TextOptions options) {
    this.name = name;
    format = Format.of(name);
    field = List.of();
    this.options = options;
    copy = null;
    bytes = () -> new ByteArrayInputStream(content);
    size = content.length;
  }

  /** The text from its start. Progress runs from 0 to 1. */
  Reader open(DoubleConsumer progress) throws IOException {
    if (unmarked == null) {
      Charset codePage = options.codePage();
      unmarked = codePage.equals(UTF_8) || isUnicode() ? UTF_8 : codePage;
    }
    return open(unmarked, progress);
  }

  Reader open() throws IOException {
    return open(done -> {});
  }

  private Reader open(Charset charset, DoubleConsumer progress) throws IOException {
    InputStream in = new BufferedInputStream(new Counted(bytes.open(), size, progress));
    try {
      in.mark(2);
      boolean compressed = (in.read() << Byte.SIZE | in.read()) == GZIP_MARK;
      in.reset();
      return new Decoder(name, compressed ? new GZIPInputStream(in, BUFFER) : in, charset);
    } catch (EOFException | ZipException e) {
      in.close();
      throw Decoder.damaged(name);
    } catch (IOException | RuntimeException e) {
      in.close();
      throw e;
    }
  }

  private boolean isUnicode() throws IOException {
    try (Reader text = open(UTF_8, done -> {})) {
      text.transferTo(Writer.nullWriter());
      return true;
    } catch (InputException e) {
      return false;
    }
  }

  @Override
  public void close() {
    if (copy != null) {
      copy.close();
    }
  }

  /** A stream that tells which part of it has been read. */
  private static final class Counted extends FilterInputStream {
    private final long size;
    private final DoubleConsumer progress;
    private long consumed;

    Counted(InputStream in, long size, DoubleConsumer progress) {
      super(in);
      this.size = size;
      this.progress = progress;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = in.read(into, offset, length);
      consumed += Math.max(count, 0);
      progress.accept(consumed / (size + 1.0));
      return count;
    }
  }
}
