package beth.cli;

/** Exit statuses. */
final class Status {
  static final int SUCCESS = 0;

  /** A task is refuted, or a proof is not valid. */
  static final int NEGATIVE = 1;

  static final int BAD_INPUT = 2;
  static final int UNKNOWN = 3;
  static final int BUG = 70;

  private Status() {}
}
