package beth.search;

import beth.kernel.Derivation;
import beth.kernel.Rule;
import beth.logic.Formula;
import beth.logic.Sequent;
import beth.smt.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One sequent to prove, with what its searches keep from round to round. */
final class Obligation {
  private final Sequent sequent;
  private final List<Formula> denial;
  private final Patterns patterns;
  private final Start start;
  private @Nullable List<Start> selections;
  private @Nullable GuidedSearch guided;
  private @Nullable Derivation derivation;
  private boolean classical;
  private boolean byGuidance;

  Obligation(Sequent sequent, List<Formula> denial, Patterns patterns) {
    this.sequent = sequent;
    this.denial = denial;
    this.patterns = patterns;
    this.start = Start.of(sequent, denial, patterns);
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
    return noted(new Tableau(patterns, strategy, Guide.NONE, budget).run(start));
  }

  /** A tableau for each selection of hypotheses that has not been seen to be too weak. */
  Finding selective(Strategy strategy, Supplier<Budget> budgets) {
    List<Start> open = selections == null ? Selections.of(sequent, start) : selections;
    selections = new ArrayList<>();
    for (Start selection : open) {
      Budget budget = budgets.get();
      budget.limit = Math.min(budget.limit, 3 * budget.limit / open.size());
      Finding finding = new Tableau(patterns, strategy, Guide.NONE, budget).run(selection);
      if (finding instanceof Finding.Derived) {
        return noted(finding);
      } else if (finding instanceof Finding.Nothing) {
        selections.add(selection);
      }
    }
    return Finding.NOTHING;
  }

  Finding guided(Strategy strategy, Budget budget, Session session) {
    if (guided == null) {
      guided = new GuidedSearch(patterns, Start.of(sequent, denial, patterns), session);
    }
    Finding finding = noted(guided.run(strategy, budget));
    byGuidance |= finding instanceof Finding.Derived;
    return finding;
  }

  private Finding noted(Finding finding) {
    if (finding instanceof Finding.Derived derived) {
      derivation = derived.derivation();
      classical = isClassical(derived.derivation());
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
