package beth.cli;

import beth.answer.Answer;

/** Exit statuses. */
public final class Status {
  public static final int SUCCESS = 0;

  /** A task is refuted, or a proof is not valid. */
  public static final int NEGATIVE = 1;

  public static final int BAD_INPUT = 2;
  public static final int UNKNOWN = 3;
  public static final int BUG = 70;

  /** The reader of a pipe left before all was answered. Shells give this for SIGPIPE too. */
  public static final int CUT_SHORT = 141;

  private Status() {}

  static int of(Answer.Outcome outcome) {
    return switch (outcome) {
      case SYNTHESIZED, EQUIVALENT -> SUCCESS;
      case REFUTED, DIFFERENT -> NEGATIVE;
      case UNKNOWN -> UNKNOWN;
      case ERROR -> BAD_INPUT;
      case BUG -> BUG;
    };
  }
}
