package beth.search;

import beth.nrc.Deadline;
import beth.smt.Solver;
import java.util.List;

/** Counts work, so that where a search stops does not depend on the clock. */
final class Budget {
  /** What one unit of Z3's own count of work costs. */
  private static final int SOLVING_COST = 12;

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

  /** Gives Z3 what is left for one check, and pays for what it uses. */
  Solver.Status check(Solver solver, List<Long> assumptions) {
    long before = solver.work();
    Solver.Status status = solver.check(assumptions, 1 + left() / SOLVING_COST);
    spent += Math.min(left(), SOLVING_COST * (solver.work() - before));
    return status;
  }

  void check() {
    deadline.check();
    if (spent > limit) {
      throw new Exhausted();
    }
  }
}
