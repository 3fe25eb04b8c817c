package beth.data;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A private folder that is removed on closing, and when the process is interrupted. */
public final class Scratch implements AutoCloseable {
  private final Path folder;
  private final Thread hook = new Thread(this::remove);

  /** A hidden folder inside another. */
  public Scratch(Path parent) throws IOException {
    folder = Files.createTempDirectory(parent, ".beth-");
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** A folder among the system's temporary files. */
  public static Scratch temporary() throws IOException {
    return new Scratch(Path.of(System.getProperty("java.io.tmpdir")));
  }

  public Path file(String name) {
    return folder.resolve(name).toAbsolutePath();
  }

  private void remove() {
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    } catch (IOException | UncheckedIOException e) {
      // It is gone already, or going. Either way no result depends on it.
    }
  }

  @Override
  public void close() {
    remove();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      // The process is ending, and the hook finds nothing left to do.
    }
  }
}
