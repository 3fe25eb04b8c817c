package beth.search;

import java.util.EnumMap;
import java.util.Map;

/** What each engine has done, over any number of searches on any number of threads. */
public final class Statistics {
  /**
   * The totals of one engine.
   *
   * @param work in the units of the search's budgets, which do not depend on the clock
   * @param queries the checks that it asked of Z3
   * @param wins the tasks that it settled
   */
  public record Totals(long work, long queries, long wins) {
    private Totals plus(Totals other) {
      return new Totals(work + other.work, queries + other.queries, wins + other.wins);
    }
  }

  private final Map<Prover.Engine, Totals> totals = new EnumMap<>(Prover.Engine.class);

  synchronized void spend(Prover.Engine engine, long work, long queries) {
    totals.put(engine, of(engine).plus(new Totals(work, queries, 0)));
  }

  /** Notes that an engine settled a task. */
  public synchronized void win(Prover.Engine engine) {
    totals.put(engine, of(engine).plus(new Totals(0, 0, 1)));
  }

  public synchronized Totals of(Prover.Engine engine) {
    return totals.getOrDefault(engine, new Totals(0, 0, 0));
  }
}
