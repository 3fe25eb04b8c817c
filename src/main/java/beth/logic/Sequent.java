package beth.logic;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The claim that the left and right hypotheses together entail an inclusion, or, without one, a
 * contradiction.
 *
 * @param names what proofs call the hypotheses, first the left ones and then the right
 */
public record Sequent(
    List<Formula> left, List<Formula> right, Optional<Inclusion> conclusion, List<String> names) {
  /** {@code small ⊆ large}. The left side knows the small set, and the right side the large one. */
  public record Inclusion(Term small, Term large) {}

  public Sequent {
    left = List.copyOf(left);
    right = List.copyOf(right);
    names = List.copyOf(names);
    if (Set.copyOf(names).size() != left.size() + right.size()) {
      throw new IllegalArgumentException("each hypothesis needs a name of its own");
    }
  }

  /** Splits conjunctions, and names their parts by position: L1, L2, and so on, then R1, R2. */
  public Sequent(List<Formula> left, List<Formula> right, Optional<Inclusion> conclusion) {
    this(conjuncts(left), conjuncts(right), conclusion, positions(left, right));
  }

  /**
   * Names each formula after its side and its origin, as in {@code L:Tags}. The parts of a
   * conjunction are hypotheses of their own: {@code L:Tags.1}, {@code L:Tags.2}.
   */
  static Sequent byOrigin(
      Map<String, Formula> left, Map<String, Formula> right, Optional<Inclusion> conclusion) {
    List<String> names = new ArrayList<>();
    left.forEach((origin, formula) -> name("L:" + origin, formula, names));
    right.forEach((origin, formula) -> name("R:" + origin, formula, names));
    return new Sequent(conjuncts(left.values()), conjuncts(right.values()), conclusion, names);
  }

  private static void name(String origin, Formula formula, List<String> names) {
    int count = formula.parts(true).size();
    for (int i = 1; i <= count; i++) {
      names.add(count == 1 ? origin : origin + "." + i);
    }
  }

  private static List<String> positions(List<Formula> left, List<Formula> right) {
    List<String> names = new ArrayList<>();
    int lefts = conjuncts(left).size();
    int all = lefts + conjuncts(right).size();
    for (int i = 1; i <= all; i++) {
      names.add(i <= lefts ? "L" + i : "R" + (i - lefts));
    }
    return names;
  }

  private static List<Formula> conjuncts(Collection<Formula> formulas) {
    List<Formula> parts = new ArrayList<>();
    for (Formula formula : formulas) {
      parts.addAll(formula.parts(true));
    }
    return parts;
  }

  /** The same sequent with its hypotheses named by position. */
  public Sequent byPosition() {
    return new Sequent(left, right, conclusion);
  }

  /** The hypotheses by name, the left ones first. */
  public Map<String, Formula> hypotheses() {
    Map<String, Formula> named = new LinkedHashMap<>();
    for (int i = 0; i < names.size(); i++) {
      named.put(names.get(i), i < left.size() ? left.get(i) : right.get(i - left.size()));
    }
    return named;
  }
}
