package beth.rewrite.match;

import static beth.rewrite.match.Trees.concat;
import static beth.rewrite.match.Trees.those;
import static beth.rewrite.match.Trees.without;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Looks for a contradiction, by splitting cases and by Fourier-Motzkin elimination. */
final class CaseSearch {
  static final Claim TRUE = new Group(true, List.of());
  static final Claim FALSE = new Group(false, List.of());
  private static final int MOST_BOUNDS = 200;

  /** A statement in two-valued logic, without negation. */
  sealed interface Claim {}

  /** All of the parts, or else one of them. */
  record Group(boolean all, List<Claim> parts) implements Claim {}

  /** The value is above zero, or else at least zero. */
  record Bound(Multinomial value, boolean strict) implements Claim {}

  /** The value is not zero. */
  record Nonzero(Multinomial value) implements Claim {}

  /** The value is NULL, or else is not. */
  record Missing(Multinomial value, boolean isNull) implements Claim {}

  private final MatchContext context;
  private int steps = 3000;

  CaseSearch(MatchContext context) {
    this.context = context;
  }

  static Claim group(boolean all, List<Claim> parts) {
    List<Claim> flat = new ArrayList<>();
    for (Claim part : parts) {
      if (part.equals(all ? FALSE : TRUE)) {
        return part;
      }
      flat.addAll(part instanceof Group inner && inner.all == all ? inner.parts : List.of(part));
    }
    return flat.size() == 1 ? flat.get(0) : new Group(all, flat);
  }

  static Set<Integer> terms(Claim claim, Set<Integer> found) {
    if (claim instanceof Group group) {
      group.parts.forEach(part -> terms(part, found));
    } else {
      Multinomial value =
          claim instanceof Bound bound
              ? bound.value
              : claim instanceof Nonzero other ? other.value : ((Missing) claim).value;
      value.terms().keySet().forEach(found::addAll);
    }
    return found;
  }

  /** True also if the search takes too long. */
  boolean satisfiable(List<Claim> settled, List<Claim> open) {
    List<Claim> atoms = new ArrayList<>(settled);
    List<Group> choices = new ArrayList<>();
    Claim whole = group(true, open);
    for (Claim part : whole instanceof Group group && group.all ? group.parts : List.of(whole)) {
      if (part instanceof Group choice) {
        choices.add(choice);
      } else {
        atoms.add(part);
      }
    }
    if (choices.contains(FALSE) || !consistent(atoms)) {
      return false;
    }
    choices.removeIf(choice -> choice.parts.stream().anyMatch(atoms::contains));
    if (choices.isEmpty() || --steps < 0) {
      return true;
    }
    Group first =
        Collections.min(choices, java.util.Comparator.comparing(choice -> choice.parts.size()));
    List<Group> rest = without(choices, first);
    return first.parts.stream()
        .anyMatch(part -> satisfiable(atoms, Trees.<Claim>concat(List.of(part), rest)));
  }

  private boolean consistent(List<Claim> atoms) {
    Map<Multinomial, Boolean> nulls = new HashMap<>();
    List<Bound> bounds = new ArrayList<>();
    for (Claim atom : atoms) {
      if (atom instanceof Missing missing
          && nulls.computeIfAbsent(missing.value, unused -> missing.isNull) != missing.isNull) {
        return false;
      } else if (atom instanceof Bound bound) {
        bounds.add(bound);
      }
    }
    return feasible(bounds)
        && atoms.stream()
            .allMatch(
                atom ->
                    !(atom instanceof Nonzero other)
                        || feasible(concat(bounds, List.of(bound(other.value, true))))
                        || feasible(
                            concat(
                                bounds,
                                List.of(bound(Multinomial.ZERO.minus(other.value), true)))));
  }

  /** A bound, moved to the next value that the types allow. */
  Bound bound(Multinomial value, boolean strict) {
    BigDecimal step = null;
    for (List<Integer> monomial : value.monomials()) {
      BigDecimal own =
          value
              .coefficient(monomial)
              .abs()
              .multiply(monomial.size() == 1 ? context.step(monomial.get(0)) : BigDecimal.ZERO);
      step = step == null || step.compareTo(own) == 0 ? own : BigDecimal.ZERO;
    }
    if (step == null || step.signum() == 0) {
      return new Bound(value, strict);
    }
    BigDecimal count =
        value.constant().divide(step, 0, strict ? RoundingMode.CEILING : RoundingMode.FLOOR);
    BigDecimal constant = (strict ? count.subtract(BigDecimal.ONE) : count).multiply(step);
    return new Bound(value.plus(Multinomial.of(constant.subtract(value.constant()))), false);
  }

  private static boolean feasible(List<Bound> bounds) {
    List<Bound> open = new ArrayList<>();
    for (Bound bound : bounds) {
      if (!bound.value.isConstant()) {
        open.add(bound);
      } else if (bound.value.constant().signum() < (bound.strict ? 1 : 0)) {
        return false;
      }
    }
    if (open.size() < 2 || open.size() > MOST_BOUNDS) {
      return true;
    }
    List<Integer> monomial = open.get(0).value.monomials().get(0);
    List<Bound> rest =
        new ArrayList<>(those(open, bound -> bound.value.coefficient(monomial).signum() == 0));
    for (Bound lower : those(open, bound -> bound.value.coefficient(monomial).signum() > 0)) {
      for (Bound upper : those(open, bound -> bound.value.coefficient(monomial).signum() < 0)) {
        rest.add(
            new Bound(lower.value.eliminate(monomial, upper.value), lower.strict || upper.strict));
      }
    }
    return feasible(rest);
  }
}
