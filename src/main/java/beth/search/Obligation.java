package beth.search;

import beth.kernel.Derivation;
import beth.kernel.Rule;
import beth.logic.Formula;
import beth.logic.Sequent;
import beth.smt.Session;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One sequent to prove, with what its searches keep from round to round. */
final class Obligation {
  private final Sequent sequent;
  private final List<Formula> denial;
  private final Patterns patterns;
  private final Start start;
  private @Nullable Premises premises;
  private @Nullable GuidedSearch guided;
  private @Nullable Derivation derivation;

  /** The facts that the derivation was found from. */
  private Start used;

  private boolean classical;
  private boolean byGuidance;

  Obligation(Sequent sequent, List<Formula> denial, Patterns patterns) {
    this.sequent = sequent;
    this.denial = denial;
    this.patterns = patterns;
    this.start = Start.of(sequent, denial, patterns);
    this.used = start;
  }

  /** The latest derivation found. */
  @Nullable Derivation derivation() {
    return derivation;
  }

  boolean isGuided() {
    return byGuidance;
  }

  boolean classical() {
    return classical;
  }

  Finding tableau(Strategy strategy, Budget budget) {
    return noted(
        new Tableau(patterns, strategy, Guide.NONE, budget).run(used),
        used,
        used.facts().size() < start.facts().size());
  }

  /**
   * A search from the premises that Z3 chooses, and then one along the branches that it chooses.
   */
  Finding guided(Strategy strategy, Supplier<Budget> budgets, Session session) {
    if (premises == null || guided == null) {
      premises = new Premises(patterns, start, session);
      guided = new GuidedSearch(patterns, Start.of(sequent, denial, patterns), session);
    }
    Budget choosing = budgets.get();

    Budget proving = budgets.get();
    for (Start chosen = premises.choose(choosing);
        chosen != null;
        chosen = premises.choose(choosing)) {
      Finding finding = new Tableau(patterns, strategy, Guide.NONE, proving).run(chosen);
      if (finding instanceof Finding.Derived) {
        return noted(finding, chosen, true);
      } else if (finding instanceof Finding.Nothing) {
        break;
      }
      premises.tooWeak();
    }
    return noted(guided.run(strategy, budgets.get()), start, true);
  }

  /** An intuitionistic search in which Z3 chooses the witnesses. */
  Finding witnessed(Strategy strategy, Budget budget, Session session) {
    Guide witnesses = new Witnesses(session, budget);
    return noted(new Tableau(patterns, strategy, witnesses, budget).run(used), used, true);
  }

  private Finding noted(Finding finding, Start from, boolean steered) {
    if (finding instanceof Finding.Derived derived) {
      derivation = derived.derivation();
      classical = isClassical(derived.derivation());
      used = from;
      byGuidance = steered;
    }
    return finding;
  }

  private static boolean isClassical(Derivation step) {
    boolean found = step.rule() == Rule.MEMBER_CLASSICAL;
    for (Derivation premise : step.premises()) {
      found = found || isClassical(premise);
    }
    return found;
  }
}
