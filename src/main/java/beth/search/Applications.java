package beth.search;

import beth.logic.Operation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The compound terms in the literals of a branch, indexed by the classes of their arguments. */
final class Applications {
  /** The literals that have a compound term. The branch adds and removes them. */
  final List<Fact> facts = new ArrayList<>();

  private final Branch branch;
  private final Universe universe;
  private final Classes classes;
  private final Budget budget;
  private final Map<Signature, Integer> index = new HashMap<>();
  private final Set<Integer> seen = new HashSet<>();
  private final List<Integer> terms = new ArrayList<>();
  private final List<Integer> sums = new ArrayList<>();
  private final List<Fact> withSums = new ArrayList<>();
  private int @Nullable [] congruent;
  private int epoch = -1;
  private int examined;

  private record Signature(Operation operation, List<Integer> roots) {}

  Applications(Branch branch, Budget budget) {
    this.branch = branch;
    this.universe = branch.universe;
    this.classes = branch.classes;
    this.budget = budget;
  }

  /** Every compound term, each after those inside it. */
  List<Integer> terms() {
    update();
    return terms;
  }

  List<Integer> sums() {
    update();
    return sums;
  }

  /** The literals that have a sum. */
  List<Fact> withSums() {
    update();
    return withSums;
  }

  /** A move that equates two terms whose arguments are equal already, if there are such. */
  @Nullable Move congruence() {
    update();
    return congruent == null
        ? null
        : Move.congruence(branch.occurrence(congruent[0]), branch.occurrence(congruent[1]));
  }

  /**
   * Fills the slots of a literal's compound terms with equal terms of the branch. Returns false if
   * one has none: the structure then does not say whether the literal holds.
   */
  boolean find(Pattern literal, int[] environment) {
    update();
    for (Pattern.Subterm subterm : literal.subterms) {
      budget.spend(3);
      Integer found =
          index.get(signature(subterm.operation, Pattern.resolve(subterm.arguments, environment)));
      if (found == null) {
        return false;
      }
      environment[subterm.slot] = found;
    }
    return true;
  }

  private Signature signature(Operation operation, int[] arguments) {
    List<Integer> roots = new ArrayList<>(arguments.length);
    for (int argument : arguments) {
      roots.add(classes.root(argument));
    }
    if (operation instanceof Operation.Product) {
      roots.sort(null);
    }
    return new Signature(operation, roots);
  }

  private void update() {
    if (epoch != branch.epoch()) {
      epoch = branch.epoch();
      examined = 0;
      congruent = null;
      index.clear();
      seen.clear();
      terms.clear();
      sums.clear();
      withSums.clear();
    }
    int before = terms.size();
    for (; examined < facts.size(); examined++) {
      boolean hasSum = false;
      for (int term : facts.get(examined).terms) {
        hasSum |= visit(term);
      }
      if (hasSum) {
        withSums.add(facts.get(examined));
      }
    }
    budget.spend(3 * (terms.size() - before));
  }

  /** Files a term and those inside it, and tells whether one of them is a sum. */
  private boolean visit(int term) {
    Operation operation = universe.operation(term);
    if (operation == null) {
      return false;
    }
    // Instances can double a term at each step, and the kernel reads it as a tree too.
    budget.spend(1);
    boolean hasSum = operation instanceof Operation.Sum;
    for (int argument : universe.arguments(term)) {
      hasSum |= visit(argument);
    }
    if (seen.add(term)) {
      terms.add(term);
      if (operation instanceof Operation.Sum) {
        sums.add(term);
      }
      Integer twin = index.putIfAbsent(signature(operation, universe.arguments(term)), term);
      if (twin != null && congruent == null && !classes.same(twin, term)) {
        congruent = new int[] {twin, term};
      }
    }
    return hasSum;
  }
}
