package beth.search;

import beth.logic.Formula;
import beth.search.Approximation.Size;
import beth.smt.Session;
import beth.smt.Solver;
import java.util.List;
import java.util.function.Supplier;

/** Looks for a model of some formulas in ever larger {@link Approximation}s. */
final class BoundedSearch {
  private final Patterns patterns = new Patterns();
  private final List<Pattern> roots;
  private final Session session;
  private Finding finding = Finding.NOTHING;
  private int bound;
  private int narrow;

  BoundedSearch(List<Formula> formulas, Session session) {
    this.roots = formulas.stream().map(patterns::of).toList();
    this.session = session;
  }

  /** No model has only sets of at most this size. */
  int bound() {
    return bound;
  }

  /** Two members are enough to break a key or to lose a pairing. */
  boolean hasSmallModel(Budget budget) {
    return !exhausts(new Size(2, 0), budget) && finding instanceof Finding.Satisfied;
  }

  /** Sets of growing size; then, since those soon get hard, larger sets of very few atoms. */
  Finding run(int round, Supplier<Budget> budgets) {
    Budget budget = budgets.get();
    while (bound < 2 + 2 * round && exhausts(new Size(bound + 1, 0), budget)) {
      bound++;
    }
    budget = budgets.get();
    while (narrow < 2 * round
        && finding instanceof Finding.Nothing
        && exhausts(new Size(5 + 3 * (narrow / 2), 2 + narrow % 2), budget)) {
      narrow++;
    }
    return finding;
  }

  /** Searches one size, and tells whether it has no model. */
  private boolean exhausts(Size size, Budget budget) {
    try (Approximation small = new Approximation(patterns, null, size, session, budget)) {
      for (Pattern root : roots) {
        small.add(small.encode(root, new int[root.slots]));
      }
      Solver.Status status = small.check(List.of());
      finding = status == Solver.Status.SATISFIABLE ? small.model() : Finding.NOTHING;
      return status == Solver.Status.UNSATISFIABLE;
    } catch (Budget.Exhausted e) {
      return false;
    }
  }
}
