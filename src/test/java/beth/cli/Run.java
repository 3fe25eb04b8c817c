package beth.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;

/** A command line that has run, by default in this process, with what it printed. */
record Run(int status, String out, String err) {
  static Run of(Object... words) {
    return with(Main.commands(), words);
  }

  static Run with(List<Command> commands, Object... words) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Console console =
        new Console(new PrintStream(out, false, UTF_8), new PrintStream(err, true, UTF_8), false);
    int status =
        new Main(commands, console).run(Arrays.stream(words).map(Object::toString).toList());
    return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Waits for a process that writes little to standard error. */
  static Run awaited(Process process) throws IOException, InterruptedException {
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
    return new Run(process.waitFor(), out, err);
  }

  List<String> lines() {
    return out.lines().toList();
  }
}
