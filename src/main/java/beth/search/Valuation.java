package beth.search;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Evaluates formulas in the structure of a branch, to see which facts still call for a move. */
final class Valuation {
  /** False in the structure. */
  static final int FAILS = 0;

  /**
   * True, but by a witness that may not last. Such a formula could fail in the limit of an endless
   * branch and yet hold at every stage, so it must get its turn too.
   */
  static final int HOLDS_FOR_NOW = 1;

  /** True, or sure to be noticed if it fails later. */
  static final int HOLDS = 2;

  private final Branch branch;
  private final Classes classes;
  private final Budget budget;
  private @Nullable Fact loneGoal;

  /** How many literals have counted as false only for lack of a term. */
  private int lacking;

  Valuation(Branch branch, Budget budget) {
    this.branch = branch;
    this.classes = branch.classes;
    this.budget = budget;
  }

  /** See {@link Start#loneGoal}. */
  void focusOn(@Nullable Fact goal) {
    loneGoal = goal;
  }

  /** Whether a formula only puts into the goal's set an element whose atoms are not the goal's. */
  private boolean missesGoal(Pattern pattern, int[] environment) {
    Fact goal = loneGoal;
    if (goal == null || pattern.set(environment) != goal.set()) {
      return false;
    } else if (pattern.kind == Pattern.Kind.IN) {
      return !branch.sameAtoms(pattern.terms, environment, goal.terms);
    }
    bind(pattern, environment, goal);
    Pattern body = pattern.parts[0];
    for (Pattern part : body.kind == Pattern.Kind.AND ? body.parts : pattern.parts) {
      boolean aboutAtoms = true;
      for (int i = 0; i < goal.terms.length - 1 && aboutAtoms; i++) {
        aboutAtoms = !branch.universe.isSet(goal.terms[i]) || !part.reads(pattern.offset + i);
      }
      int before = lacking;
      if (aboutAtoms
          && part.inventions == 0
          && value(part, environment, false) == FAILS
          && lacking == before) {
        return true;
      }
    }
    return false;
  }

  int of(Fact fact) {
    return value(fact.pattern, fact.environment, false);
  }

  /** The value of the body of a universal fact at one member. */
  int instance(Fact universal, Fact member) {
    bind(universal.pattern, universal.environment, member);
    return value(universal.pattern.parts[0], universal.environment, false);
  }

  private static void bind(Pattern quantifier, int[] environment, Fact member) {
    System.arraycopy(member.terms, 0, environment, quantifier.offset, member.terms.length - 1);
  }

  private boolean same(Pattern comparison, int[] environment) {
    return classes.same(
        Pattern.resolve(comparison.terms[0], environment),
        Pattern.resolve(comparison.terms[1], environment));
  }

  private int value(Pattern pattern, int[] environment, boolean witnessed) {
    if (!computed(pattern, environment)) {
      return FAILS;
    }
    return switch (pattern.kind) {
      case EQUAL -> same(pattern, environment) ? HOLDS : FAILS;
      case UNEQUAL ->
          same(pattern, environment) ? FAILS : pattern.nested ? apart(pattern, environment) : HOLDS;
      case AND -> {
        int least = HOLDS;
        for (int i = 0; i < pattern.parts.length && least > FAILS; i++) {
          least = Math.min(least, value(pattern.parts[i], environment, witnessed));
        }
        yield least;
      }
      case OR -> {
        int most = FAILS;
        for (int i = 0; i < pattern.parts.length && most < HOLDS; i++) {
          most = Math.max(most, value(pattern.parts[i], environment, witnessed));
        }
        yield most;
      }
      case IN -> missesGoal(pattern, environment) || present(pattern, environment) ? HOLDS : FAILS;
      case NOT_IN -> absent(pattern, environment, witnessed);
      case LESS, AT_MOST -> ordered(pattern, environment) ? HOLDS : FAILS;
      case EXISTS -> missesGoal(pattern, environment) ? HOLDS : some(pattern, environment);
      case FORALL -> every(pattern, environment, witnessed);
    };
  }

  /**
   * Looks up the compound terms of a literal. If the branch lacks one, the literal counts as false,
   * so that the move is made which brings the term in.
   */
  private boolean computed(Pattern pattern, int[] environment) {
    boolean found = pattern.subterms.length == 0 || branch.applications.find(pattern, environment);
    lacking += found ? 0 : 1;
    return found;
  }

  private boolean ordered(Pattern pattern, int[] environment) {
    budget.spend(4);
    return same(pattern, environment)
        ? pattern.kind == Pattern.Kind.AT_MOST
        : branch.ordering.less(
            Pattern.resolve(pattern.terms[0], environment),
            Pattern.resolve(pattern.terms[1], environment));
  }

  private boolean present(Pattern membership, int[] environment) {
    List<Fact> members = branch.members(membership.set(environment));
    budget.spend(1 + members.size() / 2);
    return branch.find(membership, environment, members) != null;
  }

  private int some(Pattern pattern, int[] environment) {
    List<Fact> members = branch.members(pattern.set(environment));
    budget.spend(1 + members.size());
    int most = FAILS;
    for (int i = 0; i < members.size() && most < HOLDS; i++) {
      bind(pattern, environment, members.get(i));
      most = Math.max(most, value(pattern.parts[0], environment, true));
    }
    return most < HOLDS && asserted(pattern, environment) ? HOLDS : most;
  }

  private int every(Pattern pattern, int[] environment, boolean witnessed) {
    if (witnessed && asserted(pattern, environment)) {
      return HOLDS;
    }
    List<Fact> members = branch.members(pattern.set(environment));
    budget.spend(1 + members.size());
    int least = witnessed ? HOLDS_FOR_NOW : HOLDS;
    for (int i = 0; i < members.size() && least > FAILS; i++) {
      bind(pattern, environment, members.get(i));
      least = Math.min(least, value(pattern.parts[0], environment, false));
    }
    return least < HOLDS && !witnessed && asserted(pattern, environment) ? HOLDS : least;
  }

  /** Whether the branch has taken on this very formula, and so will make it true. */
  private boolean asserted(Pattern quantifier, int[] environment) {
    List<Fact> candidates = branch.asserted(branch.patterns.shape(quantifier));
    budget.spend(candidates.size() / 2);
    int[] ours = quantifier.free;
    for (int n = 0; n < candidates.size(); n++) {
      Fact fact = candidates.get(n);
      int[] theirs = fact.pattern.free;
      int i = ours.length - 1;
      while (i >= 0
          && classes.same(
              Pattern.resolve(ours[i], environment),
              Pattern.resolve(theirs[i], fact.environment))) {
        i--;
      }
      if (i < 0) {
        return true;
      }
    }
    return false;
  }

  private int absent(Pattern pattern, int[] environment, boolean witnessed) {
    int value = witnessed ? HOLDS_FOR_NOW : HOLDS;
    if (present(pattern, environment)) {
      return FAILS;
    } else if (pattern.nested) {
      for (Fact member : branch.members(pattern.set(environment))) {
        if (branch.sameAtoms(pattern.terms, environment, member.terms)) {
          boolean equal = equalElements(Pattern.resolve(pattern.terms, environment), member.terms);
          value = Math.min(value, equal ? FAILS : HOLDS_FOR_NOW);
        }
      }
    }
    return value < HOLDS && branch.find(pattern, environment, branch.absences) != null
        ? HOLDS
        : value;
  }

  private int apart(Pattern disequality, int[] environment) {
    int a = Pattern.resolve(disequality.terms[0], environment);
    int b = Pattern.resolve(disequality.terms[1], environment);
    for (Fact fact : branch.disequalities) {
      if (fact.expanded && joins(fact, a, b)) {
        return HOLDS;
      }
    }
    return included(a, b) && included(b, a) ? FAILS : HOLDS_FOR_NOW;
  }

  private boolean joins(Fact comparison, int a, int b) {
    int[] terms = comparison.terms;
    return (classes.same(terms[0], a) && classes.same(terms[1], b))
        || (classes.same(terms[0], b) && classes.same(terms[1], a));
  }

  /** Whether the elements of two memberships have the same value in the structure. */
  boolean equalElements(int[] first, int[] second) {
    budget.spend(1);
    for (int i = 0; i < first.length - 1; i++) {
      int a = first[i];
      int b = second[i];
      if (!classes.same(a, b) && !(branch.universe.isSet(a) && included(a, b) && included(b, a))) {
        return false;
      }
    }
    return true;
  }

  private boolean included(int small, int large) {
    for (Fact member : branch.members(small)) {
      List<Fact> others = branch.members(large);
      int i = 0;
      while (i < others.size() && !equalElements(member.terms, others.get(i).terms)) {
        i++;
      }
      if (i == others.size()) {
        return false;
      }
    }
    return true;
  }

  /** Whether assuming a formula would close the branch without any choice. It may miss some. */
  boolean refuted(Pattern pattern, int[] environment) {
    budget.spend(1);
    if (!computed(pattern, environment)) {
      return false;
    }
    return switch (pattern.kind) {
      case UNEQUAL -> same(pattern, environment);
      case EQUAL -> distinct(Pattern.resolve(pattern.terms, environment));
      case IN -> branch.find(pattern, environment, branch.absences) != null;
      case NOT_IN -> present(pattern, environment);
      case LESS, AT_MOST ->
          branch.ordering.excludes(
              Pattern.resolve(pattern.terms[0], environment),
              Pattern.resolve(pattern.terms[1], environment),
              pattern.kind == Pattern.Kind.LESS);
      case AND, OR -> {
        boolean decisive = pattern.kind == Pattern.Kind.AND;
        for (Pattern part : pattern.parts) {
          if (refuted(part, environment) == decisive) {
            yield decisive;
          }
        }
        yield !decisive;
      }
      case FORALL -> {
        for (Fact member : branch.members(pattern.set(environment))) {
          bind(pattern, environment, member);
          if (refuted(pattern.parts[0], environment)) {
            yield true;
          }
        }
        yield false;
      }
      case EXISTS -> false;
    };
  }

  private boolean distinct(int[] pair) {
    if (classes.clash(pair[0], pair[1])) {
      return true;
    }
    budget.spend(branch.disequalities.size() / 2);
    for (Fact fact : branch.disequalities) {
      if (joins(fact, pair[0], pair[1])) {
        return true;
      }
    }
    return !branch.ordering.isEmpty()
        && (branch.ordering.excludes(pair[0], pair[1], false)
            || branch.ordering.excludes(pair[1], pair[0], false));
  }

  /** Whether one case of a move would close at once. */
  boolean refuted(Move move, int index) {
    Fact principal = move.principal();
    return switch (move.rule) {
      case OR -> refuted(principal.pattern.parts[index], principal.environment);
      case COMPARE -> index == (move.onLiteral() ? 0 : 2);
      case SPLIT ->
          index != 1
              && !move.onLiteral()
              && branch.ordering.excludes(move.terms[index / 2], move.terms[1 - index / 2], true);
      default -> false;
    };
  }
}
