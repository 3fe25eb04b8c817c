package beth.syntax;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/**
 * A text to be parsed.
 *
 * @param name what diagnostics call it: for a file, its path as given
 */
public record Source(String name, String text) {
  /**
   * Reads a problem file in UTF-8, UTF-16 or UTF-32. The text has no byte-order mark, and its lines
   * end in a line feed alone.
   *
   * @throws InputException if the file cannot be read, is too large or is not such text
   */
  public static Source read(Path path) {
    return read(path, Limits.FILE_MEGABYTES);
  }

  /** As {@link #read(Path)}, with another limit on the size. */
  public static Source read(Path path, int megabytes) {
    String name = path.toString();
    if (Files.isDirectory(path)) {
      throw new InputException(name, "this is a folder, not a file");
    }
    int limit = megabytes << 20;
    try (InputStream in = Files.newInputStream(path)) {
      byte[] bytes = Files.size(path) > limit ? null : in.readNBytes(limit + 1);
      if (bytes == null || bytes.length > limit) {
        throw new InputException(name, Limits.past("file size", megabytes, "MB"));
      }
      return Encodings.decode(name, bytes);
    } catch (NoSuchFileException e) {
      throw InputException.missing(name);
    } catch (AccessDeniedException e) {
      throw new InputException(name, "cannot be read: permission denied");
    } catch (IOException e) {
      throw new InputException(name, "cannot be read: " + e.getMessage());
    }
  }

  /** A diagnostic that marks the text from one offset up to another. */
  public Diagnostic diagnostic(int from, int to, String message) {
    int at = Math.max(0, Math.min(from, text.length()));
    int start = text.lastIndexOf('\n', at - 1) + 1;
    int end = text.indexOf('\n', at);
    end = end < 0 ? text.length() : end;
    return new Diagnostic(
        name,
        lineOf(at),
        text.codePointCount(start, at) + 1,
        text.codePointCount(at, Math.max(at, Math.min(to, end))),
        text.substring(start, end),
        message);
  }

  /** An exception to throw, with {@link #diagnostic} of the same arguments. */
  public InputException error(int from, int to, String message) {
    return new InputException(diagnostic(from, to, message));
  }

  /** The line that holds an offset, counted from 1. */
  public int lineOf(int offset) {
    int line = 1;
    for (int i = text.indexOf('\n'); i >= 0 && i < offset; i = text.indexOf('\n', i + 1)) {
      line++;
    }
    return line;
  }

  InputException error(Span span, String message) {
    return error(span.from(), span.to(), message);
  }

  /** The path that a user has written. */
  public static Path path(String text) {
    if (text.isEmpty()) {
      throw new InputException("''", "a path cannot be empty");
    }
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      throw new InputException(text, "not a path on this system: " + e.getReason());
    }
  }
}
