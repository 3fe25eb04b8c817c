package beth.search;

import beth.smt.Session;
import beth.smt.Solver;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Chooses hypotheses that leave no small countermodel, and of which none can be spared. One that a
 * proof does not need still offers rows and cases, and a search that takes them up by accident can
 * grow without bound.
 */
final class Premises {
  private final Patterns patterns;
  private final Start whole;
  private final Session session;
  private int members = 2;
  private @Nullable Start chosen;

  /** Whether all the hypotheses together have a small model, so that no choice will do. */
  private boolean hopeless;

  Premises(Patterns patterns, Start whole, Session session) {
    this.patterns = patterns;
    this.whole = whole;
    this.session = session;
  }

  /** Hears that the last choice has a countermodel after all, which is then a larger one. */
  void tooWeak() {
    members++;
    chosen = null;
  }

  /** Some but not all of the hypotheses, if the budget is enough to choose them. */
  @Nullable Start choose(Budget budget) {
    if (chosen == null && !hopeless) {
      Approximation.Size size = new Approximation.Size(members, 0);
      try (Approximation small = new Approximation(patterns, null, size, session, budget)) {
        chosen = needed(small);
      } catch (Budget.Exhausted e) {
        return null;
      }
    }
    return chosen != null && chosen.facts().size() < whole.facts().size() ? chosen : null;
  }

  private @Nullable Start needed(Approximation small) {
    Map<Long, Fact> switches = new LinkedHashMap<>();
    for (Fact fact : whole.facts()) {
      long on =
          fact.distance.wanted() ? session.truth(true) : session.unknown(Session.Sort.BOOLEAN);
      small.add(session.implies(on, small.encode(fact)));
      if (!fact.distance.wanted()) {
        switches.put(on, fact);
      }
    }
    List<Long> all = List.copyOf(switches.keySet());
    Solver.Status status = small.check(all);
    if (status != Solver.Status.UNSATISFIABLE) {
      hopeless = status == Solver.Status.SATISFIABLE;
      return null;
    }
    // The widest joins cost a search the most, so they are the first to be spared.
    List<Long> order = new ArrayList<>(all);
    order.sort(
        Comparator.comparing(on -> -Objects.requireNonNull(switches.get(on)).pattern.joinWidth()));
    small.core(order).forEach(switches::remove);
    List<Fact> facts = new ArrayList<>(whole.facts());
    facts.removeAll(switches.values());
    return new Start(facts, whole.inclusion(), whole.loneGoal());
  }
}
