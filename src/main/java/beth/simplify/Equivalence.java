package beth.simplify;

import beth.logic.Formula;
import beth.logic.Formulas;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * {@code left iff right}, which the normal form spreads over two parts of a junction.
 *
 * @param holds whether it is asserted, rather than denied
 */
record Equivalence(boolean holds, Formula left, Formula right) {
  /** What two parts of a junction say together, if each has the other's two parts negated. */
  static Optional<Equivalence> of(boolean conjunctive, Formula first, Formula second) {
    List<Formula> ours = first.parts(!conjunctive);
    List<Formula> theirs = second.parts(!conjunctive);
    if (ours.size() != 2
        || theirs.size() != 2
        || !prints(ours, Formulas::not).equals(prints(theirs, part -> part))) {
      return Optional.empty();
    }
    Formula left = affirmed(ours.get(0));
    Formula right = affirmed(ours.get(1));
    boolean alike = isDenial(ours.get(0)) == isDenial(ours.get(1));
    boolean holds = alike != conjunctive;
    if (!holds && left instanceof Formula.Order) {
      return Optional.of(new Equivalence(true, Formulas.not(left), right));
    } else if (!holds && right instanceof Formula.Order) {
      return Optional.of(new Equivalence(true, left, Formulas.not(right)));
    }
    return Optional.of(new Equivalence(holds, left, right));
  }

  private static Set<List<Object>> prints(List<Formula> parts, UnaryOperator<Formula> change) {
    return parts.stream().map(change).map(Fingerprint::of).collect(Collectors.toSet());
  }

  private static Formula affirmed(Formula formula) {
    return isDenial(formula) ? Formulas.not(formula) : formula;
  }

  private static boolean isDenial(Formula formula) {
    return (formula instanceof Formula.Equality e && !e.positive())
        || (formula instanceof Formula.Membership m && !m.positive())
        || (formula instanceof Formula.Quantified q && !q.existential());
  }
}
