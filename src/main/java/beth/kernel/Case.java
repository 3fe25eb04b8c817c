package beth.kernel;

import beth.logic.Formula;
import java.util.List;

/** One premise of a rule: the formulas that it adds, of which the last may be a goal. */
record Case(List<Formula> formulas, boolean goal, int leaf) {
  static Case of(Formula... formulas) {
    return new Case(List.of(formulas), false, -1);
  }
}
