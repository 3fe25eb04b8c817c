package beth.search;

import beth.kernel.Rule;
import beth.logic.Operation;
import beth.search.Pattern.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One branch of a tableau: a stack of steps, and the facts that they have added. Its memberships
 * and equations describe the least finite structure in which they hold.
 */
final class Branch {
  private static final List<Fact> NONE = List.of();

  final Patterns patterns;
  final Universe universe;
  final Classes classes;
  final Applications applications;
  final Ordering ordering;

  /** Every fact, oldest first. */
  final List<Fact> facts = new ArrayList<>();

  final List<Fact> disequalities = new ArrayList<>();
  final List<Fact> absences = new ArrayList<>();
  final List<Step> steps = new ArrayList<>();

  /** The equations that have merged classes of numbers, if the question has arithmetic. */
  final List<Fact> equations = new ArrayList<>();

  /** Changes whenever the structure does. */
  int version;

  /** Goals that are older than this step are closed to an intuitionistic search. */
  int barrier = -1;

  private final boolean lasting;
  private final List<@Nullable Members> members = new ArrayList<>();
  private final List<List<Fact>> asserted = new ArrayList<>();

  /** The lists that have grown by one since the start; null stands for a merge. */
  private final List<@Nullable List<Fact>> trail = new ArrayList<>();

  private @Nullable Move clash;

  private int epoch;

  /** A move with the case that the branch follows, and the sizes to go back to. */
  record Step(Move move, int choice, int trail, int constants) {}

  /** If {@code lasting}, a move that is undone and made again adds the very same facts. */
  Branch(Patterns patterns, boolean lasting, Budget budget) {
    this.patterns = patterns;
    this.universe = patterns.universe;
    this.classes = new Classes(universe);
    this.applications = new Applications(this, budget);
    this.ordering =
        patterns.arithmetic()
            ? new LinearOrdering(this, budget)
            : new IntegerOrdering(universe, classes);
    this.lasting = lasting;
  }

  /** Changes whenever classes merge or steps are undone. */
  int epoch() {
    return epoch;
  }

  /** The oldest literal, other than a goal, that has a term of the branch. */
  Occurrence occurrence(int term) {
    for (Fact fact : facts) {
      Occurrence found =
          fact.pattern.isLiteral() && !fact.goal ? Occurrence.in(fact, term, universe) : null;
      if (found != null) {
        return found;
      }
    }
    throw new IllegalStateException("constant " + term + " is in no literal of the branch");
  }

  /** The memberships in a set's class, without those that equations have made duplicates. */
  List<Fact> members(int set) {
    int root = classes.root(set);
    Members found = root < members.size() ? members.get(root) : null;
    return found == null ? NONE : found.distinct(classes, epoch);
  }

  private void addMember(int set, Fact member) {
    int root = classes.root(set);
    while (members.size() <= root) {
      members.add(null);
    }
    Members found = members.get(root);
    if (found == null) {
      found = new Members();
      members.set(root, found);
    }
    push(found.all, member);
  }

  /** The universal facts, and the opened existential ones, of a given shape. */
  List<Fact> asserted(int shape) {
    return shape < asserted.size() ? asserted.get(shape) : NONE;
  }

  private void addAsserted(Fact quantified) {
    int shape = patterns.shape(quantified.pattern);
    while (asserted.size() <= shape) {
      asserted.add(new ArrayList<>());
    }
    push(asserted.get(shape), quantified);
  }

  /** Whether a non-membership may be used: it is no goal, or a goal that is still open. */
  boolean usable(Fact absence) {
    return !absence.goal || absence.origin >= barrier;
  }

  /** Adds the facts of the sequent itself. */
  void start(List<Fact> hypotheses) {
    for (Fact fact : hypotheses) {
      add(fact, -1);
    }
  }

  /** Follows one case of a move. Conjunctions and equations that it adds are used at once. */
  void apply(Move move, int choice) {
    int step = steps.size();
    steps.add(new Step(move, choice, trail.size(), universe.size()));
    move.applied = true;
    Fact principal = move.principal();
    if (move.expands()) {
      principal.expanded = true;
    }
    if (lasting || move.arguments.size() == 2 || move.rule == Rule.CUT) {
      move.remember();
    }
    if (move.rule == Rule.SUBST) {
      if (patterns.arithmetic() && universe.type(principal.terms[0]).isNumeric()) {
        push(equations, principal);
      }
      merge(principal.terms[0], principal.terms[1], step);
      return;
    } else if (principal.kind() == Kind.EXISTS) {
      addAsserted(principal);
    }
    Fact[] added = move.facts(choice, universe);
    classes.grow();
    for (Fact fact : added) {
      add(fact, step);
    }
  }

  private void add(Fact fact, int origin) {
    fact.origin = origin;
    fact.position = facts.size();
    push(facts, fact);
    if (patterns.computes()
        && Arrays.stream(fact.terms).anyMatch(t -> universe.operation(t) != null)) {
      push(applications.facts, fact);
    }
    switch (fact.kind()) {
      case AND -> apply(Move.expand(fact), 0);
      case EQUAL -> {
        if (classes.clash(fact.terms[0], fact.terms[1])) {
          clash = Move.close(Rule.CLASH, List.of(fact));
        } else if (!classes.same(fact.terms[0], fact.terms[1])) {
          apply(Move.expand(fact), 0);
        }
      }
      case UNEQUAL -> push(disequalities, fact);
      case NOT_IN -> push(absences, fact);
      case IN -> addMember(fact.set(), fact);
      case LESS, AT_MOST -> push(ordering.facts, fact);
      case FORALL -> {
        if (origin >= 0) {
          addAsserted(fact);
        }
      }
      default -> {}
    }
    if (fact.pattern.isLiteral()) {
      changed();
    }
  }

  private void changed() {
    version++;
    ordering.invalidate();
  }

  private void merge(int a, int b, int step) {
    int absorbed = classes.merge(a, b, step);
    trail.add(null);
    epoch++;
    Members moved = absorbed < members.size() ? members.get(absorbed) : null;
    if (moved != null) {
      for (Fact member : moved.all) {
        addMember(a, member);
      }
    }
    changed();
  }

  private void push(List<Fact> list, Fact fact) {
    list.add(fact);
    trail.add(list);
  }

  /** Takes back the steps from the given one on. */
  void undo(int step) {
    while (steps.size() > step) {
      Step last = steps.remove(steps.size() - 1);
      unwind(last.trail());
      Move move = last.move();
      move.applied = false;
      if (move.expands()) {
        move.principal().expanded = false;
      }
      if (!lasting) {
        move.forget();
        universe.truncate(last.constants());
      }
    }
    changed();
  }

  /** Takes back everything, the sequent's own facts included. */
  void clear() {
    undo(0);
    unwind(0);
    barrier = -1;
  }

  private void unwind(int size) {
    epoch++;
    while (trail.size() > size) {
      List<Fact> list = trail.remove(trail.size() - 1);
      if (list == null) {
        classes.undoMerge();
      } else {
        Fact gone = list.remove(list.size() - 1);
        if (gone.position >= facts.size()) {
          gone.position = -1;
        }
      }
    }
  }

  /** The first of some memberships or non-memberships that has the same terms as a pattern. */
  @Nullable Fact find(Pattern membership, int[] environment, List<Fact> among) {
    int[] terms = membership.terms;
    for (int n = 0; n < among.size(); n++) {
      Fact fact = among.get(n);
      int i = fact.terms.length == terms.length ? 0 : terms.length + 1;
      while (i < terms.length
          && classes.same(Pattern.resolve(terms[i], environment), fact.terms[i])) {
        i++;
      }
      if (i == terms.length && usable(fact)) {
        return fact;
      }
    }
    return null;
  }

  /** Whether two elements, given by leaves that their set follows, have the same atoms. */
  boolean sameAtoms(int[] terms, int[] environment, int[] other) {
    for (int i = 0; i < other.length - 1; i++) {
      if (!classes.same(Pattern.resolve(terms[i], environment), other[i])
          && !universe.isSet(other[i])) {
        return false;
      }
    }
    return true;
  }

  /** A move without cases that closes the branch, or a congruence that it lacks. */
  @Nullable Move conflict() {
    if (clash != null && clash.principal().position >= 0) {
      int[] terms = clash.principal().terms;
      if (classes.clash(terms[0], terms[1])) {
        return clash;
      }
    }
    for (Fact fact : disequalities) {
      if (classes.same(fact.terms[0], fact.terms[1])) {
        return Move.close(Rule.CLASH, List.of(fact));
      }
    }
    for (int i = absences.size() - 1; i >= 0; i--) {
      Fact fact = absences.get(i);
      Fact member = usable(fact) ? find(fact.pattern, fact.environment, members(fact.set())) : null;
      if (member != null) {
        return Move.apply(fact, member);
      }
    }
    Move congruence = applications.facts.isEmpty() ? null : applications.congruence();
    return congruence != null ? congruence : ordering.conflict();
  }

  /** Whether the side conditions of a move hold here, and it has not been made. */
  boolean allows(Move move) {
    for (Fact argument : move.arguments) {
      if (argument.position < 0) {
        return false;
      }
    }
    Fact principal = move.principal();
    if (move.rule == Rule.CONGRUENCE) {
      return !move.applied && congruent(move.terms[0], move.terms[1]) != null;
    } else if (move.applied || move.arguments.size() == 1 || move.aboutTerms()) {
      return !move.applied;
    }
    Fact member = move.arguments.get(1);
    return classes.same(principal.set(), member.set())
        && (principal.kind() == Kind.FORALL
            || (usable(principal)
                && sameAtoms(principal.terms, principal.environment, member.terms)));
  }

  /** The second term's arguments, in an order in which they equal the first's, if there is one. */
  private int @Nullable [] congruent(int s, int t) {
    int[] ours = universe.arguments(s);
    int[] theirs = universe.arguments(t);
    if (universe.operation(s) instanceof Operation.Product && !classes.same(ours[0], theirs[0])) {
      theirs = new int[] {theirs[1], theirs[0]};
    }
    for (int i = 0; i < ours.length; i++) {
      if (!classes.same(ours[i], theirs[i])) {
        return null;
      }
    }
    return theirs;
  }

  /** The cases of a move that the kernel demands here. */
  List<Integer> cases(Move move) {
    List<Integer> cases = move.possibleCases(universe);
    if (move.separates()) {
      int[] ours = move.principal().terms;
      int[] theirs = move.arguments.get(1).terms;
      for (int i = cases.size() - 1; i >= 0; i--) {
        int leaf = cases.get(i) / 2;
        if (classes.same(ours[leaf], theirs[leaf])) {
          cases.remove(i);
        }
      }
    }
    return cases;
  }

  /** Marks the steps that a move needs: for its arguments, and for the terms that must be equal. */
  void explain(Move move, BitSet needed) {
    for (Fact argument : move.arguments) {
      if (argument.origin >= 0) {
        needed.set(argument.origin);
      }
    }
    int[] first = move.principal().terms;
    if (move.rule == Rule.CLASH && move.principal().kind() == Kind.UNEQUAL) {
      classes.explain(first[0], first[1], needed);
    } else if (move.rule == Rule.CLASH) {
      classes.explain(first[0], classes.root(first[0]), needed);
      classes.explain(first[1], classes.root(first[1]), needed);
    } else if (move.rule == Rule.CHAIN) {
      explainChain(move.arguments, needed);
    } else if (move.rule == Rule.CONGRUENCE) {
      int[] theirs = Objects.requireNonNull(congruent(move.terms[0], move.terms[1]));
      for (int i = 0; i < theirs.length; i++) {
        classes.explain(universe.arguments(move.terms[0])[i], theirs[i], needed);
      }
    } else if (move.rule == Rule.FORALL) {
      classes.explain(move.principal().set(), move.arguments.get(1).set(), needed);
    } else if (move.separates()) {
      int[] second = move.arguments.get(1).terms;
      for (int i = 0; i < first.length; i++) {
        if (classes.same(first[i], second[i])) {
          classes.explain(first[i], second[i], needed);
        }
      }
    }
  }

  private void explainChain(List<Fact> links, BitSet needed) {
    for (int i = 1; i < links.size(); i++) {
      classes.explain(links.get(i - 1).terms[1], links.get(i).terms[0], needed);
    }
    int start = links.get(0).terms[0];
    int end = links.get(links.size() - 1).terms[1];
    if (universe.literal(classes.root(start)) == null) {
      classes.explain(start, end, needed);
    } else {
      classes.explain(start, classes.root(start), needed);
      classes.explain(end, classes.root(end), needed);
    }
  }
}
