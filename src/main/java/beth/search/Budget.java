package beth.search;

import beth.nrc.Deadline;

/** Counts work, so that where a search stops does not depend on the clock. */
final class Budget {
  private final Deadline deadline;
  private long spent;
  private long nextPoll;

  /** The count at which the current search gives up. */
  long limit;

  /** Unwinds a search that has spent its budget. */
  static final class Exhausted extends RuntimeException {
    private static final long serialVersionUID = 1;

    Exhausted() {
      super(null, null, false, false);
    }
  }

  Budget(long limit, Deadline deadline) {
    this.limit = limit;
    this.deadline = deadline;
  }

  long spent() {
    return spent;
  }

  void spend(int work) {
    spent += work;
    if (spent >= nextPoll) {
      nextPoll = spent + 4096;
      check();
    }
  }

  long left() {
    return Math.max(0, limit - spent);
  }

  void check() {
    deadline.check();
    if (spent > limit) {
      throw new Exhausted();
    }
  }
}
