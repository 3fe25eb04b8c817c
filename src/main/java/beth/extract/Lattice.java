package beth.extract;

import beth.logic.Linear;
import beth.logic.Term;
import beth.nrc.Value;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Writes a number as a sum of shared terms with decimal coefficients, given the equations of the
 * left. Equations may be used in any rational multiple, and so are eliminated first. What remains
 * is a question about a lattice, which Euclid's algorithm settles one coordinate at a time.
 */
final class Lattice {
  /** The coordinate of constants. */
  private static final Term ONE = new Term.Constant(Value.number(BigDecimal.ONE));

  private Lattice() {}

  /** A sum of shared terms, with its coordinates. */
  private record Point(Linear<Term> sum, Linear<Term> coordinates) {
    Point plus(BigDecimal factor, Point other) {
      return new Point(sum.plus(factor, other.sum), coordinates.plus(factor, other.coordinates));
    }

    BigDecimal at(Term axis) {
      return coefficient(coordinates, axis);
    }
  }

  /** Whether a sum of integers with these coefficients is an integer. */
  static boolean isWhole(Linear<Term> sum) {
    return sum.constant().scale() <= 0
        && sum.coefficients().values().stream().allMatch(factor -> factor.scale() <= 0);
  }

  /** A sum that the left can show to equal a term. It is whole if any is. */
  static Optional<Linear<Term>> solve(Term term, Vocabulary vocabulary) {
    List<Linear<Term>> equations = new ArrayList<>(vocabulary.leftEquations());
    List<Point> points = new ArrayList<>();
    // The first point is the goal, whose coordinates are those of its sum less the term.
    points.add(new Point(Linear.zero(), vocabulary.unknown(term).times(BigDecimal.ONE.negate())));
    points.add(new Point(Linear.constant(BigDecimal.ONE), Linear.unknown(ONE)));
    equations.stream()
        .flatMap(equation -> equation.coefficients().keySet().stream())
        .distinct()
        .filter(atom -> vocabulary.name(atom) != null)
        .forEach(atom -> points.add(new Point(Linear.unknown(atom), Linear.unknown(atom))));
    equations.replaceAll(
        e ->
            new Linear<>(e.coefficients(), BigDecimal.ZERO)
                .plus(e.constant(), Linear.unknown(ONE)));
    while (!equations.isEmpty()) {
      Linear<Term> equation = primitive(equations.remove(0));
      Optional<Term> pivot = axis(equation);
      if (pivot.isPresent()) {
        equations.replaceAll(other -> primitive(without(other, pivot.get(), equation)));
        points.replaceAll(p -> new Point(p.sum(), without(p.coordinates(), pivot.get(), equation)));
      }
    }
    Point goal = points.remove(0);
    Set<Term> axes = new LinkedHashSet<>(goal.coordinates().coefficients().keySet());
    points.forEach(point -> axes.addAll(point.coordinates().coefficients().keySet()));
    axes.remove(ONE);
    axes.add(ONE);
    for (Term axis : axes) {
      Point least = greatestCommonDivisor(points, axis);
      try {
        if (goal.at(axis).signum() != 0) {
          goal = goal.plus(goal.at(axis).divide(least.at(axis)).negate(), least);
        }
      } catch (ArithmeticException noDecimal) {
        return Optional.empty();
      }
    }
    return Optional.of(goal.sum());
  }

  /** Takes a point out of a basis, and leaves the others without a part along an axis. */
  private static Point greatestCommonDivisor(List<Point> points, Term axis) {
    Point least = new Point(Linear.zero(), Linear.zero());
    for (int i = 0; i < points.size(); i++) {
      Point other = points.get(i);
      while (other.at(axis).signum() != 0) {
        BigDecimal times = least.at(axis).divide(other.at(axis), 0, RoundingMode.DOWN);
        Point rest = least.plus(times.negate(), other);
        least = other;
        other = rest;
      }
      points.set(i, other);
    }
    return least;
  }

  private static Optional<Term> axis(Linear<Term> equation) {
    return equation.coefficients().keySet().stream().filter(atom -> !atom.equals(ONE)).findFirst();
  }

  /** Eliminates an unknown. Every form is scaled by the same factor, so the map is linear. */
  private static Linear<Term> without(Linear<Term> form, Term pivot, Linear<Term> equation) {
    return form.times(coefficient(equation, pivot))
        .plus(coefficient(form, pivot).negate(), equation);
  }

  private static Linear<Term> primitive(Linear<Term> equation) {
    return new Sums.Quotient(equation, equation.isConstant() ? BigDecimal.ONE : equation.step())
        .decimal()
        .orElseThrow();
  }

  private static BigDecimal coefficient(Linear<Term> form, Term axis) {
    return form.coefficients().getOrDefault(axis, BigDecimal.ZERO);
  }
}
