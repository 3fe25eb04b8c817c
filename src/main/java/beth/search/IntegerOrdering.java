package beth.search;

import beth.kernel.Rule;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.search.Pattern.Kind;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Solves inequalities between integers, where there is no arithmetic, by following their chains.
 */
final class IntegerOrdering extends Ordering {

  private final Universe universe;
  private final Classes classes;

  /** For each class that is no literal, the inequalities that bound it from below. */
  private final Map<Integer, List<Fact>> below = new LinkedHashMap<>();

  private final Map<Integer, Bound> bounds = new HashMap<>();
  private final Map<Integer, BigInteger> values = new HashMap<>();
  private final Set<BigInteger> used = new HashSet<>();
  private BigInteger floor = BigInteger.ZERO;
  private @Nullable List<Fact> chain;
  private @Nullable Move cycle;
  private @Nullable Move crowded;
  private boolean solved;

  /** That a class is at least (or above) a number, by a link and the bound of its low end. */
  private record Bound(BigInteger number, boolean strict, Fact link, @Nullable Bound before) {}

  IntegerOrdering(Universe universe, Classes classes) {
    this.universe = universe;
    this.classes = classes;
  }

  @Override
  void invalidate() {
    solved = false;
  }

  @Override
  @Nullable Move conflict() {
    solve();
    return chain == null ? null : Move.close(Rule.CHAIN, chain);
  }

  @Override
  boolean isEmpty() {
    return facts.isEmpty();
  }

  /** A split on a link of a cycle of {@code ≤}, all of whose cases but the equation close. */
  @Override
  @Nullable Move forcedEquation() {
    solve();
    return cycle;
  }

  /** A split on the value of a class that has too little room between two literals. */
  @Override
  @Nullable Move valueSplit() {
    solve();
    return crowded;
  }

  @Override
  Value number(int constant) {
    BigInteger number = value(constant);
    return number != null
        ? new Value.Int(number)
        : universe.unnamed(Type.AtomType.INT, classes.root(constant));
  }

  /** The integer of a class, or null if nothing constrains it: it then lies above all others. */
  private @Nullable BigInteger value(int constant) {
    solve();
    BigInteger literal = literal(constant);
    return literal != null ? literal : values.get(classes.root(constant));
  }

  @Override
  boolean less(int a, int b) {
    BigInteger low = value(a);
    BigInteger high = value(b);
    if (low == null || high == null) {
      return high == null && (low != null || classes.root(a) < classes.root(b));
    }
    return low.compareTo(high) < 0;
  }

  @Override
  boolean excludes(int a, int b, boolean strict) {
    if (classes.same(a, b)) {
      return strict;
    }
    solve();
    Bound bound = bounds.get(classes.root(a));
    BigInteger least = bound == null ? literal(a) : bound.number();
    BigInteger most = literal(b);
    for (Fact fact : facts) {
      if (classes.same(fact.terms[0], b)) {
        boolean tight = fact.kind() == Kind.LESS;
        BigInteger limit = literal(fact.terms[1]);
        if (classes.same(fact.terms[1], a) && (strict || tight)) {
          return true;
        } else if (limit != null) {
          limit = tight ? limit.subtract(BigInteger.ONE) : limit;
          most = most == null ? limit : most.min(limit);
        }
      }
    }
    return least != null && most != null && least.compareTo(most) >= (strict ? 0 : 1);
  }

  private @Nullable BigInteger literal(int constant) {
    return universe.number(classes.root(constant));
  }

  private void solve() {
    if (solved) {
      return;
    }
    solved = true;
    chain = null;
    cycle = null;
    crowded = null;
    if (facts.isEmpty() && below.isEmpty()) {
      return;
    }
    below.clear();
    bounds.clear();
    values.clear();
    used.clear();
    floor = BigInteger.ZERO;
    for (Value literal : universe.literals()) {
      if (literal instanceof Value.Int n) {
        used.add(n.number());
        floor = floor.min(n.number());
      }
    }
    floor = floor.subtract(BigInteger.valueOf(2L * facts.size() + 2));
    for (Fact fact : facts) {
      for (int term : fact.terms) {
        if (literal(term) == null) {
          below.putIfAbsent(classes.root(term), new ArrayList<>());
        }
      }
      if (literal(fact.terms[1]) == null) {
        Objects.requireNonNull(below.get(classes.root(fact.terms[1]))).add(fact);
      }
    }
    for (int root : below.keySet()) {
      place(root, new ArrayList<>());
    }
    for (Fact fact : facts) {
      checkUpperBound(fact);
      if (cycle != null && chain == null && fact.kind() == Kind.LESS) {
        checkCycle(fact);
      }
    }
  }

  /** Gives a class the least free integer above those below it. {@code path} leads down to it. */
  private void place(int root, List<Fact> path) {
    if (values.containsKey(root)) {
      return;
    }
    BigInteger value = floor;
    for (Fact link : Objects.requireNonNull(below.get(root))) {
      int low = classes.root(link.terms[0]);
      if (low == root && link.kind() == Kind.AT_MOST) {
        continue;
      }
      path.add(link);
      if (literal(low) == null && !closesCycle(path, low)) {
        place(low, path);
      }
      path.remove(path.size() - 1);
      BigInteger under = literal(low) != null ? literal(low) : values.get(low);
      value = under == null ? value : value.max(under.add(BigInteger.ONE));
      Bound bound = across(link);
      Bound best = bounds.get(root);
      if (bound != null && (best == null || above(bound, best.number(), best.strict()))) {
        bounds.put(root, bound);
      }
    }
    while (!used.add(value)) {
      value = value.add(BigInteger.ONE);
    }
    values.put(root, value);
  }

  private boolean closesCycle(List<Fact> path, int low) {
    for (Fact link : path) {
      if (classes.same(link.terms[1], low)) {
        cycle = Move.expand(link);
        return true;
      }
    }
    return false;
  }

  /** Adds links that lead up from one class to another, in order, if there are any. */
  private boolean climb(int from, int to, Set<Integer> visited, List<Fact> links) {
    if (from == to) {
      return true;
    }
    for (Fact link : visited.add(to) ? below.getOrDefault(to, List.of()) : List.<Fact>of()) {
      if (climb(from, classes.root(link.terms[0]), visited, links)) {
        return links.add(link);
      }
    }
    return false;
  }

  private void checkCycle(Fact strict) {
    List<Fact> links = new ArrayList<>(List.of(strict));
    int high = classes.root(strict.terms[1]);
    if (literal(high) == null
        && climb(high, classes.root(strict.terms[0]), new HashSet<>(), links)) {
      chain = links;
    }
  }

  /** The lower bound that a link passes from its low end to its high end. */
  private @Nullable Bound across(Fact link) {
    boolean strict = link.kind() == Kind.LESS;
    BigInteger literal = literal(link.terms[0]);
    if (literal != null) {
      return new Bound(strict ? literal.add(BigInteger.ONE) : literal, false, link, null);
    }
    Bound before = bounds.get(classes.root(link.terms[0]));
    return before == null
        ? null
        : new Bound(before.number(), strict || before.strict(), link, before);
  }

  private static boolean above(Bound bound, BigInteger number, boolean strict) {
    int order = bound.number().compareTo(number);
    return order > 0 || (order == 0 && bound.strict() && !strict);
  }

  private void checkUpperBound(Fact link) {
    BigInteger limit = literal(link.terms[1]);
    if (limit == null) {
      return;
    }
    BigInteger most = link.kind() == Kind.LESS ? limit.subtract(BigInteger.ONE) : limit;
    BigInteger literal = literal(link.terms[0]);
    Bound bound = bounds.get(classes.root(link.terms[0]));
    if (literal != null && literal.compareTo(most) > 0) {
      chain = List.of(link);
    } else if (bound != null && above(bound, most, false)) {
      List<Fact> links = new ArrayList<>(List.of(link));
      for (Bound step = bound; step != null; step = step.before()) {
        links.add(0, step.link());
      }
      chain = links;
    } else if (bound != null
        && crowded == null
        && Objects.requireNonNull(value(link.terms[0])).compareTo(most) > 0) {
      crowded = Move.compare(link, bound.number());
    }
  }
}
