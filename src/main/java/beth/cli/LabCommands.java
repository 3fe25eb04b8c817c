package beth.cli;

import java.util.List;

/** The commands that measure Beth, test it and compare it with other provers. */
final class LabCommands {
  private LabCommands() {}

  static List<Command> all() {
    return List.of();
  }
}
