package beth.search;

import beth.search.Combination.Sign;
import beth.search.Spread.Interval;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Solves linear constraints over the rationals: equations by Gauss's method, then inequalities by
 * Fourier and Motzkin's. Unlike the simplex method, this leaves each unknown an interval in which a
 * value can be chosen that is whole, or differs from all others.
 */
final class Elimination {
  /** What adding up two constraints costs, in the units of {@link Budget}. */
  private static final int SUM_COST = 12;

  private final IntPredicate whole;
  private final Budget budget;
  private final SortedSet<Integer> free = new TreeSet<>();
  private final List<Stage> stages = new ArrayList<>();
  private @Nullable Combination contradiction;

  /** An unknown, with the constraints on it at the time when it was eliminated. */
  private record Stage(int unknown, List<Combination> constraints) {}

  Elimination(List<Combination> constraints, IntPredicate whole, Budget budget) {
    this.whole = whole;
    this.budget = budget;
    constraints.forEach(constraint -> free.addAll(constraint.coefficients.keySet()));
    List<Combination> rest = live(constraints);
    for (int i = 0; i < rest.size() && contradiction == null; ) {
      if (rest.get(i).sign == Sign.ZERO && indivisible(rest.get(i))) {
        contradiction = rest.get(i);
      } else if (rest.get(i).sign == Sign.ZERO) {
        rest = live(substituted(rest.remove(i), rest));
        i = 0;
      } else {
        i++;
      }
    }
    while (!rest.isEmpty() && contradiction == null) {
      rest = live(projected(strongest(rest)));
    }
  }

  /** A sum of the constraints that shows them to have no solution, if one was found. */
  @Nullable Combination contradiction() {
    return contradiction;
  }

  /** Adds a solution to the given values. */
  void solve(Spread spread, Map<Integer, Fraction> values) {
    for (int unknown : free) {
      values.put(unknown, spread.choose(Interval.ALL, true));
    }
    for (int i = stages.size() - 1; i >= 0; i--) {
      Stage stage = stages.get(i);
      Interval room = Interval.ALL;
      Interval integers = Interval.ALL;
      for (Combination constraint : stage.constraints()) {
        budget.spend(SUM_COST / 2);
        Fraction bound = constraint.solvedFor(stage.unknown(), values);
        int side = constraint.sign == Sign.ZERO ? 0 : constraint.of(stage.unknown()).signum();
        boolean strict = constraint.sign == Sign.BELOW;
        if (side <= 0) {
          room = room.from(bound);
          integers = integers.from(strict ? bound.floor().plus(Fraction.ONE) : bound.ceiling());
        }
        if (side >= 0) {
          room = room.to(bound);
          integers = integers.to(strict ? bound.ceiling().plus(Fraction.of(-1)) : bound.floor());
        }
      }
      boolean integer = whole.test(stage.unknown()) && !integers.isEmpty();
      values.put(stage.unknown(), spread.choose(integer ? integers : room, integer));
    }
  }

  /** Those that still have an unknown. */
  private List<Combination> live(List<Combination> constraints) {
    budget.spend(constraints.size());
    List<Combination> live = new ArrayList<>();
    for (Combination constraint : constraints) {
      if (!constraint.coefficients.isEmpty()) {
        live.add(constraint);
      } else if (contradiction == null && constraint.isAbsurd()) {
        contradiction = constraint;
      }
    }
    return live;
  }

  /** Whether an equation over integers has no solution, as {@code 2x = 2y + 1} has none. */
  private boolean indivisible(Combination equation) {
    Fraction step = Fraction.ZERO;
    for (Map.Entry<Integer, Fraction> term : equation.coefficients.entrySet()) {
      if (!whole.test(term.getKey())) {
        return false;
      }
      step = step.gcd(term.getValue());
    }
    return !equation.constant.over(step).isWhole();
  }

  /** Solves an equation for an unknown that will then, if possible, get a value of its type. */
  private List<Combination> substituted(Combination equation, List<Combination> others) {
    int pivot = equation.coefficients.lastKey();
    for (int unknown : equation.coefficients.keySet()) {
      boolean smaller = equation.of(unknown).abs().compareTo(equation.of(pivot).abs()) < 0;
      pivot =
          (whole.test(unknown) == whole.test(pivot) ? smaller : whole.test(pivot))
              ? unknown
              : pivot;
    }
    List<Combination> result = new ArrayList<>();
    for (Combination other : others) {
      result.add(other.of(pivot).signum() == 0 ? other : sum(other, pivot, equation));
    }
    eliminate(pivot, List.of(equation));
    return result;
  }

  /** Of inequalities that differ only in their constants, one that implies the others. */
  private List<Combination> strongest(List<Combination> inequalities) {
    Map<Map<Integer, Fraction>, Combination> byDirection = new LinkedHashMap<>();
    for (Combination inequality : inequalities) {
      budget.spend(SUM_COST / 4);
      Fraction unit = unit(inequality);
      Map<Integer, Fraction> direction = inequality.coefficients;
      if (!unit.equals(Fraction.ONE)) {
        direction = new TreeMap<>(inequality.coefficients);
        direction.replaceAll((unknown, coefficient) -> coefficient.over(unit));
      }
      byDirection.merge(direction, inequality, Elimination::stronger);
    }
    return new ArrayList<>(byDirection.values());
  }

  private static Fraction unit(Combination inequality) {
    return inequality.of(inequality.coefficients.firstKey()).abs();
  }

  private static Combination stronger(Combination old, Combination other) {
    int order = other.constant.over(unit(other)).compareTo(old.constant.over(unit(old)));
    return order > 0 || (order == 0 && other.sign.compareTo(old.sign) > 0) ? other : old;
  }

  /** Eliminates one unknown, by adding each of its lower bounds to each of its upper ones. */
  private List<Combination> projected(List<Combination> inequalities) {
    int unknown = cheapest(inequalities);
    List<Combination> bounds = new ArrayList<>();
    List<Combination> result = new ArrayList<>();
    for (Combination inequality : inequalities) {
      (inequality.of(unknown).signum() == 0 ? result : bounds).add(inequality);
    }
    for (Combination upper : bounds) {
      for (Combination lower : upper.of(unknown).signum() > 0 ? bounds : List.<Combination>of()) {
        if (lower.of(unknown).signum() < 0) {
          result.add(sum(upper, unknown, lower));
        }
      }
    }
    eliminate(unknown, bounds);
    return result;
  }

  /** The unknown that makes the fewest sums. Integers go last, and so get their values first. */
  private int cheapest(List<Combination> inequalities) {
    Map<Integer, long[]> counts = new TreeMap<>();
    for (Combination inequality : inequalities) {
      inequality.coefficients.forEach(
          (v, c) -> counts.computeIfAbsent(v, unused -> new long[2])[c.signum() > 0 ? 0 : 1]++);
    }
    int best = -1;
    long least = Long.MAX_VALUE;
    for (Map.Entry<Integer, long[]> count : counts.entrySet()) {
      long[] n = count.getValue();
      long cost = n[0] * n[1] - n[0] - n[1] + (whole.test(count.getKey()) ? Integer.MAX_VALUE : 0);
      if (cost < least) {
        best = count.getKey();
        least = cost;
      }
    }
    return best;
  }

  private Combination sum(Combination first, int unknown, Combination second) {
    budget.spend(SUM_COST + first.coefficients.size() + second.coefficients.size());
    return first.without(unknown, second);
  }

  private void eliminate(int unknown, List<Combination> constraints) {
    free.remove(unknown);
    stages.add(new Stage(unknown, constraints));
  }
}
