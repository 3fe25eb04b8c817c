package beth.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.List;

/** A command line run in this process, with what it printed. */
record Run(int status, String out, String err) {
  static Run of(Object... words) {
    return with(Main.commands(), words);
  }

  static Run with(List<Command> commands, Object... words) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Console console =
        new Console(new PrintStream(out, false, UTF_8), new PrintStream(err, true, UTF_8), false);
    int status = new Main(commands, console).run(Arrays.stream(words).map(Object::toString).toList());
    return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  List<String> lines() {
    return out.lines().toList();
  }
}
