package beth.search;

import beth.smt.Solver;
import java.util.ArrayList;
import java.util.List;

/** Shrinks the reasons that Z3 gives for finding no model. */
final class Cores {
  /** What a check costs for each assumption, beside the work that Z3 counts. */
  private static final int ASSUMPTION_COST = 60;

  private Cores() {}

  /**
   * After an unsatisfiable check, assumptions that suffice. While the budget lasts, each in turn is
   * left out if it can be spared.
   */
  static List<Long> minimal(Solver solver, List<Long> assumptions, Budget budget) {
    List<Long> core = solver.core(assumptions);
    for (Long candidate : assumptions) {
      List<Long> fewer = new ArrayList<>(core);
      if (budget.left() > (long) ASSUMPTION_COST * core.size() && fewer.remove(candidate)) {
        budget.spend(ASSUMPTION_COST * core.size());
        if (budget.check(solver, fewer) == Solver.Status.UNSATISFIABLE) {
          core = solver.core(fewer);
        }
      }
    }
    return core;
  }
}
