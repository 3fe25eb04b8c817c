package beth.cli;

import beth.syntax.InputException;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;

/**
 * Where a command writes, in UTF-8.
 *
 * @param out results; buffered, and flushed when the command ends
 * @param err progress and diagnostics
 * @param terminal whether {@code err} is a terminal, so that a progress bar may be drawn on it
 * @param piped whether {@code out} is a pipe, whose reader may stop early
 */
public record Console(
    PrintStream out,
    PrintStream err,
    boolean terminal,
    BooleanSupplier piped,
    Palette outColours,
    Palette errColours) {
  /** One without colour, whose output must all be written. */
  public Console(PrintStream out, PrintStream err, boolean terminal) {
    this(out, err, terminal, () -> false, Palette.PLAIN, Palette.PLAIN);
  }

  /** That of this process. Java cannot tell which streams are terminals, so the launcher says. */
  static Console standard() {
    OutputStream buffer =
        new BufferedOutputStream(new FileOutputStream(FileDescriptor.out), 1 << 16);
    boolean terminal = Boolean.getBoolean("beth.terminal");
    return new Console(
        new PrintStream(buffer, false, StandardCharsets.UTF_8),
        new PrintStream(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8),
        terminal,
        Console::writesToPipe,
        Palette.of(Boolean.getBoolean("beth.terminal.out"), System.getenv()),
        Palette.of(terminal, System.getenv()));
  }

  /** Some shells make their pipes of sockets. */
  private static boolean writesToPipe() {
    try {
      int kind = (Integer) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") >> 12;
      return kind == 0x1 || kind == 0xC;
    } catch (IOException | UnsupportedOperationException e) {
      return false;
    }
  }

  void warn(String message) {
    err.println(errColours.note("warning: " + message, false));
  }

  /** Prints each fault of an input. */
  void report(InputException bad) {
    bad.diagnostics().forEach(fault -> err.println(errColours.note(fault.render(), true)));
  }
}
