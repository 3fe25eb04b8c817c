package beth.cli;

import java.util.List;

/** The commands that find and check proofs. */
final class ProofCommands {
  private ProofCommands() {}

  static List<Command> all() {
    return List.of(
        new SynthCommand(), new CompareCommand(), new CheckCommand(), new SequentCommand());
  }
}
