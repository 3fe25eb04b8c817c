package beth.logic;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The claim that the left and right hypotheses together entail an inclusion, or, without one, a
 * contradiction.
 */
public record Sequent(List<Formula> left, List<Formula> right, Optional<Inclusion> conclusion) {
  /** {@code small ⊆ large}. The left side knows the small set, and the right side the large one. */
  public record Inclusion(Term small, Term large) {}

  /** Splits conjunctions, so that each of their parts is a hypothesis of its own. */
  public Sequent {
    left = conjuncts(left);
    right = conjuncts(right);
  }

  private static List<Formula> conjuncts(List<Formula> formulas) {
    List<Formula> parts = new ArrayList<>();
    for (Formula formula : formulas) {
      parts.addAll(formula.parts(true));
    }
    return List.copyOf(parts);
  }

  /** The hypotheses by the names that proofs give them: L1, L2, and so on, then R1, R2. */
  public Map<String, Formula> hypotheses() {
    Map<String, Formula> named = new LinkedHashMap<>();
    for (int i = 0; i < left.size(); i++) {
      named.put("L" + (i + 1), left.get(i));
    }
    for (int i = 0; i < right.size(); i++) {
      named.put("R" + (i + 1), right.get(i));
    }
    return named;
  }
}
