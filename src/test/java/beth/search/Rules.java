package beth.search;

import beth.kernel.Derivation;
import beth.kernel.Rule;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Counts how many proofs reach each rule, so that a property test cannot pass vacuously. */
public final class Rules {
  private Rules() {}

  public static void count(List<Derivation> proof, Map<Rule, Integer> counts) {
    Set<Rule> used = EnumSet.noneOf(Rule.class);
    proof.forEach(derivation -> collect(derivation, used));
    used.forEach(rule -> counts.merge(rule, 1, Integer::sum));
  }

  private static void collect(Derivation step, Set<Rule> used) {
    used.add(step.rule());
    step.premises().forEach(premise -> collect(premise, used));
  }
}
