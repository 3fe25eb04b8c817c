package beth.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import beth.syntax.InputException;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Objects;
import java.util.zip.GZIPOutputStream;

/** A file that appears whole or not at all: it is written beside its place, and then renamed. */
public final class OutputFile implements AutoCloseable {
  private final Format format;
  private final boolean compressed;
  private final Path target;
  private final Scratch scratch;

  /** Fails at once if the file could not be put in place later. */
  public OutputFile(Path path, Format format) throws IOException {
    String name = path.toString();
    this.format = format;
    compressed = Format.isCompressed(name);
    boolean exists = Files.exists(path);
    Path folder =
        Objects.requireNonNull((exists ? path.toRealPath() : path.toAbsolutePath()).getParent());
    if (exists && !(Files.isRegularFile(path) && Files.isWritable(path))) {
      throw new InputException(name, "cannot be replaced: it is read-only, or not a plain file");
    } else if (!Files.isDirectory(folder)) {
      throw new InputException(name, "cannot be written: its folder does not exist");
    }
    target = exists ? path.toRealPath() : folder.toRealPath().resolve(path.getFileName());
    try {
      scratch = new Scratch(folder);
    } catch (FileSystemException e) {
      String reason = Objects.requireNonNullElse(e.getReason(), "permission denied");
      throw new InputException(name, "cannot be written: " + reason);
    }
  }

  public Format format() {
    return format;
  }

  /** Where the file will be, with links followed. */
  public Path target() {
    return target;
  }

  /** Where to write meanwhile. */
  public Path draft() {
    return scratch.file("draft");
  }

  /** Opens the draft for text, which is compressed if the file's name says so. */
  public Writer text() throws IOException {
    OutputStream out = Files.newOutputStream(draft());
    return new BufferedWriter(
        new OutputStreamWriter(compressed ? new GZIPOutputStream(out) : out, UTF_8));
  }

  /** Puts the draft in place. A file that it replaces hands on its permissions. */
  public void commit() throws IOException {
    try (FileChannel written = FileChannel.open(draft(), StandardOpenOption.WRITE)) {
      written.force(true);
    }
    PosixFileAttributeView old = Files.getFileAttributeView(target, PosixFileAttributeView.class);
    if (old != null && Files.exists(target)) {
      Files.setPosixFilePermissions(draft(), old.readAttributes().permissions());
    }
    Files.move(draft(), target, StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void close() {
    scratch.close();
  }
}
