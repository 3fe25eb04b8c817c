package beth.cli;

import java.io.IOException;
import org.apache.commons.cli.Options;

/**
 * One command of {@code beth}. Every command is created at every start, so a constructor does no
 * work, and heavy libraries are first touched in {@link #run}.
 */
public interface Command {
  /** What people come for, in the order of the help. */
  enum Group {
    QUESTIONS("Answer questions about queries, migrations and specifications:"),
    DATA("Work with data:"),
    LOGIC("Work with proofs and formulas:"),
    DEVELOPMENT("Develop Beth itself:");

    private final String title;

    Group(String title) {
      this.title = title;
    }

    String title() {
      return title;
    }
  }

  /** The heading under which the help lists it. */
  default Group group() {
    return Group.LOGIC;
  }

  /** The word that selects it. */
  String name();

  /** What follows the options in the usage line, such as {@code FILE PROOF}. */
  String operands();

  /** One sentence for the list of commands. */
  String summary();

  /** What its own help adds after the options. */
  default String details() {
    return "";
  }

  /** Its options, without {@code --help}. {@link Arguments} has builders for them. */
  default Options options() {
    return new Options();
  }

  /**
   * Runs on a thread with a large stack, and returns one of {@link Status}. A {@link
   * UsageException}, an {@code InputException}, a {@code LimitExceeded} or an {@code IOException}
   * is reported as bad input; anything else thrown is a bug.
   */
  int run(Arguments arguments, Console console) throws IOException;
}
