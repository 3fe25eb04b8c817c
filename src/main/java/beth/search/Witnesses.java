package beth.search;

import beth.smt.Session;
import beth.smt.Solver;
import java.util.List;

/**
 * Chooses the witnesses of an intuitionistic proof. A member is tried for a goal only if it equals
 * the goal's element in every small structure that extends the branch. The attempt at any other is
 * sure to fail, but need never end.
 */
record Witnesses(Session session, Budget budget) implements Guide {
  /** A countermodel needs a member that tells the two apart, and often one to join it with. */
  private static final Approximation.Size ROOM = new Approximation.Size(2, 0);

  @Override
  public List<Move> script() {
    return List.of();
  }

  @Override
  public boolean admits(Move candidate, Branch branch) {
    long limit = budget.limit;
    budget.limit = budget.spent() + budget.left() / 4;
    try (Approximation small = new Approximation(branch.patterns, branch, ROOM, session, budget)) {
      for (Fact fact : branch.facts) {
        if (!fact.goal && !fact.expanded && fact.kind() != Pattern.Kind.IN) {
          small.add(small.encode(fact));
        }
      }
      small.add(
          session.not(small.equalElements(candidate.principal(), candidate.arguments.get(1))));
      return small.check(List.of()) != Solver.Status.SATISFIABLE;
    } catch (Budget.Exhausted e) {
      return true;
    } finally {
      budget.limit = limit;
    }
  }
}
