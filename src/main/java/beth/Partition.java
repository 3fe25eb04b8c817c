package beth;

import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Subexpressions;
import beth.nrc.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The claim that a left and a right formula entail an inclusion or, without one, a contradiction.
 * Its expressions read no definitions. The assumptions of the specification belong to both sides.
 */
record Partition(Specification specification, Expr left, Expr right, @Nullable Inclusion goal) {
  /** The small set belongs to the left side, and the large one to the right. */
  record Inclusion(Expr small, Expr large) {
    Expr formula() {
      return new Expr.Comparison(Expr.Relation.SUBSET, small, large);
    }
  }

  /** The assumptions as one formula that reads no definitions. */
  Expr background() {
    List<Expr> formulas = new ArrayList<>();
    specification.assumptions().forEach(assumption -> formulas.add(assumption.formula()));
    return specification.withDefinitions(Expr.And.of(formulas), List.of());
  }

  /** A formula that is true of exactly the counterexamples. */
  Expr denial() {
    Expr failure = goal == null ? Expr.Truth.TRUE : new Expr.Not(goal.formula());
    return Expr.And.of(List.of(background(), left, right, failure));
  }

  /** The variables that both sides read, in order of declaration. */
  Map<String, Type> shared() {
    Map<String, Type> shared = new LinkedHashMap<>(specification.variables());
    shared.keySet().retainAll(read(left, goal == null ? left : goal.small()));
    shared.keySet().retainAll(read(right, goal == null ? right : goal.large()));
    return shared;
  }

  private Set<String> read(Expr formula, Expr set) {
    Set<String> names = Subexpressions.freeNames(background());
    names.addAll(Subexpressions.freeNames(formula));
    names.addAll(Subexpressions.freeNames(set));
    return names;
  }
}
