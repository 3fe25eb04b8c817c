package beth.cli;

import java.util.List;

/** The commands that run programs on data, or translate them to do so. */
final class DataCommands {
  private DataCommands() {}

  static List<Command> all() {
    return List.of(new RunCommand(), new EvalCommand(), new SqlCommand(), new InterpretCommand());
  }
}
