package beth.search;

import static beth.search.Distance.GENERATION;
import static beth.search.Valuation.FAILS;
import static beth.search.Valuation.HOLDS;

import beth.kernel.Rule;
import beth.search.Pattern.Kind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the next move on a branch, among those for facts that its structure does not satisfy.
 *
 * <p>Moves that neither invent an element nor really split come first; there are finitely many.
 * Then comes the cheapest of the rest, and now and then the oldest, so that every move gets a turn.
 */
final class Agenda {
  /** With fewer members, all their combinations are soon tried. */
  private static final int MANY_MEMBERS = 6;

  private final Branch branch;
  private final Valuation valuation;
  private final Strategy strategy;
  private boolean cuts;

  /** Facts to look at for free moves, with the next member to try. The newest is on top. */
  private final Deque<Scan> scans = new ArrayDeque<>();

  private final Deque<Fact> openings = new ArrayDeque<>();

  /**
   * For an intuitionistic search, the failed candidates, with the number of splits made by then.
   */
  private final Map<List<Fact>, Integer> failed = new HashMap<>();

  private int seen;
  private int scannedVersion = -1;
  private int choices;
  private int splits;

  /** How many facts there were at the last choice. */
  private int chosenAt;

  /** Whether one set has gained many members since, so that witnesses should not wait for more. */
  private boolean swollen;

  /** That of the innermost goal, when a choice is being made. */
  private int focus;

  private static final class Scan {
    final Fact fact;
    final int end;
    int member;

    Scan(Fact fact, int member, int end) {
      this.fact = fact;
      this.member = member;
      this.end = end;
    }
  }

  private record Choice(Move move, int cost, int age, boolean needed) {
    boolean precedes(Choice other, boolean byAge) {
      return (byAge || cost == other.cost) ? age < other.age : cost < other.cost;
    }
  }

  Agenda(Branch branch, Valuation valuation, Strategy strategy) {
    this.branch = branch;
    this.valuation = valuation;
    this.strategy = strategy;
  }

  /** Lets disjunctions be split by cuts. An interpolant would pay for each with a test. */
  void allowCuts(boolean allowed) {
    cuts = allowed;
  }

  /** Forgets plans that were made before the branch was cut back. */
  void reset() {
    scans.clear();
    openings.clear();
    seen = branch.facts.size();
    scannedVersion = -1;
    chosenAt = seen;
    swollen = false;
  }

  /** Notes that a candidate for a goal did not work. It may after another split. */
  void fail(Move candidate) {
    failed.put(candidate.arguments, splits);
  }

  /** The next move, or null if the structure satisfies every fact. */
  @Nullable Move next() {
    while (true) {
      for (int i = branch.facts.size() - 1; i >= seen; i--) {
        schedule(branch.facts.get(i));
      }
      for (; seen < branch.facts.size(); seen++) {
        approach(branch.facts.get(seen));
      }
      Move free = swollen ? null : freeMove();
      if (free != null) {
        return free;
      }
      while (!openings.isEmpty()) {
        Fact existential = openings.remove();
        if (!existential.expanded && valuation.of(existential) < HOLDS) {
          return Move.expand(existential);
        }
      }
      if (swollen) {
        Move chosen = choose();
        swollen = false;
        if (chosen != null && chosen.principal().kind() == Kind.EXISTS) {
          return chosen;
        }
        continue;
      } else if (scannedVersion == branch.version) {
        Move forced = branch.ordering.forcedEquation();
        return forced != null ? forced : choose();
      }
      scannedVersion = branch.version;
      for (int i = seen - 1; i >= 0; i--) {
        schedule(branch.facts.get(i));
      }
    }
  }

  private void schedule(Fact fact) {
    if (fact.kind() == Kind.FORALL
        ? !branch.members(fact.set()).isEmpty()
        : fact.kind() == Kind.OR && !fact.expanded) {
      scans.push(new Scan(fact, 0, Integer.MAX_VALUE));
    }
  }

  /**
   * A dependency such as a multivalued one fills a set with every combination of its rows. If a new
   * row is nearer than the others to one that must be absent, what follows from it is drawn first.
   */
  private void approach(Fact fact) {
    boolean literal = fact.kind() == Kind.IN || fact.kind() == Kind.NOT_IN;
    List<Fact> members = literal ? branch.members(fact.set()) : List.of();
    if (members.size() < MANY_MEMBERS) {
      return;
    }
    swollen |=
        fact.kind() == Kind.IN
            && members.size() % MANY_MEMBERS == 0
            && members.get(members.size() - MANY_MEMBERS).position >= chosenAt;
    for (Fact absence : fact.kind() == Kind.IN ? branch.absences : List.of(fact)) {
      if (branch.classes.same(absence.set(), fact.set())) {
        long[] shared = members.stream().mapToLong(member -> shared(member, absence)).toArray();
        for (int n = 0; n < shared.length; n++) {
          if ((absence == fact || members.get(n) == fact) && isNearest(n, shared)) {
            scanAt(fact.set(), n);
          }
        }
      }
    }
  }

  /** The leaves at which a member equals an absent element, as bits. */
  private long shared(Fact member, Fact absence) {
    long bits = 0;
    for (int i = 0; i < absence.terms.length - 1; i++) {
      bits |= branch.classes.same(member.terms[i], absence.terms[i]) ? 1L << i : 0;
    }
    return bits;
  }

  /** Whether a member shares some leaves, and no other shares all of those. */
  private static boolean isNearest(int member, long[] shared) {
    for (int other = 0; other < shared.length; other++) {
      if (other != member && (shared[member] & ~shared[other]) == 0) {
        return false;
      }
    }
    return true;
  }

  private void scanAt(int set, int member) {
    for (int i = branch.facts.size() - 1; i >= 0; i--) {
      Fact universal = branch.facts.get(i);
      if (universal.kind() == Kind.FORALL && branch.classes.same(universal.set(), set)) {
        scans.push(new Scan(universal, member, member + 1));
      }
    }
  }

  private @Nullable Move freeMove() {
    while (!scans.isEmpty()) {
      Scan scan = scans.element();
      Fact fact = scan.fact;
      if (fact.kind() == Kind.FORALL) {
        List<Fact> members = branch.members(fact.set());
        while (scan.member < Math.min(scan.end, members.size())) {
          Fact member = members.get(scan.member++);
          if (!fact.appliedTo(member) && valuation.instance(fact, member) < HOLDS) {
            return Move.apply(fact, member);
          }
        }
      }
      scans.pop();
      if (fact.kind() == Kind.OR
          && !fact.expanded
          && valuation.of(fact) < HOLDS
          && open(fact) < 2) {
        return Move.expand(fact);
      }
    }
    return null;
  }

  private int open(Fact disjunction) {
    int open = 0;
    for (Pattern part : disjunction.pattern.parts) {
      open += valuation.refuted(part, disjunction.environment) ? 0 : 1;
    }
    return open;
  }

  private @Nullable Move choose() {
    List<Choice> all = new ArrayList<>();
    chosenAt = branch.facts.size();
    focus = 0;
    for (Fact fact : branch.facts) {
      focus = Math.max(focus, fact.distance.focus());
    }
    for (int i = branch.facts.size() - 1; i >= 0; i--) {
      Fact fact = branch.facts.get(i);
      if (fact.kind() == Kind.NOT_IN && fact.pattern.nested && branch.usable(fact)) {
        separations(fact, all);
      } else if (!fact.expanded && expandable(fact)) {
        int value = valuation.of(fact);
        if (value < HOLDS) {
          offer(Move.expand(fact), weight(fact), value == FAILS, all);
        }
      }
    }
    Move valueSplit = branch.ordering.valueSplit();
    if (valueSplit != null) {
      offer(valueSplit, 3 * GENERATION, true, all);
    }
    boolean byAge = ++choices % strategy.patience() == 0;
    boolean needed = swollen;
    Choice best = null;
    for (Choice choice : all) {
      needed |= choice.needed();
      if (best == null || choice.precedes(best, byAge)) {
        best = choice;
      }
    }
    if (best == null || !needed) {
      return null;
    }
    if (best.move().principal().kind() != Kind.EXISTS) {
      splits += best.move().principal().goal ? 0 : 1;
    } else if (!byAge) {
      for (Choice choice : all) {
        if (choice.cost() == best.cost() && choice.move().principal().kind() == Kind.EXISTS) {
          openings.push(choice.move().principal());
        }
      }
    }
    return cuts && best.move().rule == Rule.OR ? cutOrSplit(best.move()) : best.move();
  }

  /**
   * A cut on a disjunction's first open literal, so that no two cases search the same instances.
   */
  private Move cutOrSplit(Move split) {
    Fact fact = split.principal();
    for (int i = 0; i < fact.pattern.parts.length; i++) {
      Pattern part = fact.pattern.parts[i];
      if (part.isLiteral() && !part.nested && !valuation.refuted(part, fact.environment)) {
        Move cut = Move.cut(fact, i);
        if (!cut.applied) {
          return cut;
        }
      }
    }
    return split;
  }

  private static boolean expandable(Fact fact) {
    return fact.kind() == Kind.EXISTS
        || fact.kind() == Kind.OR
        || (fact.kind() == Kind.UNEQUAL && fact.pattern.nested);
  }

  /** What a move costs beyond its level. */
  private int weight(Fact fact) {
    if (fact.distance.wanted()) {
      return 0;
    } else if (fact.kind() == Kind.EXISTS) {
      return fact.pattern.nested ? GENERATION / 4 : 0;
    }
    return strategy.splitCost();
  }

  /** The members that a non-membership must be told apart from: those with the same atoms. */
  private void separations(Fact absence, List<Choice> all) {
    for (Fact member : branch.members(absence.set())) {
      if (branch.sameAtoms(absence.terms, absence.environment, member.terms)
          && !absence.appliedTo(member)) {
        Move move = Move.apply(absence, member);
        boolean equal = valuation.equalElements(absence.terms, member.terms);
        if (!(absence.goal && strategy.intuitionistic())) {
          offer(move, weight(absence), equal, all);
        } else if (failed.getOrDefault(move.arguments, -1) < splits) {
          offer(move, equal ? 0 : GENERATION, true, all);
        }
      }
    }
  }

  private void offer(Move move, int weight, boolean needed, List<Choice> all) {
    int age = move.arguments.get(move.arguments.size() - 1).position;
    Distance distance = move.distance();
    int stale =
        distance.focus() == focus ? 0 : distance.wanted() ? 4 * GENERATION : strategy.staleCost();
    int doubt = Math.min(strategy.doubtCost(), GENERATION / 2 + 2 * distance.level());
    int cost = distance.level() + weight + stale + (needed ? 0 : doubt);
    all.add(new Choice(move, cost, Math.max(age, move.principal().position), needed));
  }
}
