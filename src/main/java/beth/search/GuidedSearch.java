package beth.search;

import beth.smt.Session;
import beth.smt.Solver;
import java.util.ArrayList;
import java.util.List;

/**
 * Proof search in which Z3 chooses the branches. A model of the ground problem picks a case of each
 * known move. That branch is extended until it closes, and the moves that the closure needed join
 * the ground problem. Once it has no model, its core is replayed into a derivation.
 *
 * <p>Unlike a plain tableau, this never closes the same branch twice, and it keeps what it has
 * learnt from one round to the next.
 */
final class GuidedSearch implements Guide {
  /**
   * What setting up a check and reading its model cost, in the units of {@link Budget}, for each
   * known move.
   */
  private static final int CHECK_COST = 100;

  private final Patterns patterns;
  private final Start start;
  private final GroundProblem ground;
  private final List<Move> needed = new ArrayList<>();
  private List<Move> core = List.of();

  GuidedSearch(Patterns patterns, Start start, Session session) {
    this.patterns = patterns;
    this.start = start;
    this.ground = new GroundProblem(session, patterns, start);
  }

  Finding run(Strategy strategy, Budget budget) {
    try {
      while (core.isEmpty()) {
        budget.spend(CHECK_COST * (10 + ground.moves().size()));
        Solver.Status status = ground.check(budget);
        if (status == Solver.Status.UNKNOWN) {
          return Finding.NOTHING;
        } else if (status == Solver.Status.UNSATISFIABLE) {
          core = ground.core(budget);
          break;
        }
        needed.clear();
        Finding probe = new Tableau(patterns, strategy, this, budget).run(start);
        if (!(probe instanceof Finding.Derived)) {
          return probe;
        }
        boolean progress = false;
        for (int i = needed.size() - 1; i >= 0; i--) {
          progress |= ground.learn(needed.get(i));
        }
        if (!progress) {
          return Finding.NOTHING;
        }
      }
    } catch (Budget.Exhausted e) {
      return Finding.NOTHING;
    }
    budget.limit += budget.limit;
    return new Tableau(patterns, strategy, () -> core, budget).run(start);
  }

  @Override
  public List<Move> script() {
    return ground.moves();
  }

  @Override
  public int choice(Move move, List<Integer> cases) {
    return ground.chosen(move, cases);
  }

  @Override
  public boolean probing() {
    return true;
  }

  @Override
  public void needed(Move move) {
    needed.add(move);
  }
}
