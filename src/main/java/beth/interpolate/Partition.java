package beth.interpolate;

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
 * The claim that a left and a right formula entail a goal or, without one, a contradiction. Its
 * expressions read no definitions. The assumptions of the specification belong to both sides.
 *
 * @param goal an equation, an inclusion or a membership, whose operands belong to the two sides
 */
public record Partition(
    Specification specification, Expr left, Expr right, Expr.@Nullable Comparison goal) {
  /** The assumptions as one formula that reads no definitions. */
  Expr background() {
    List<Expr> formulas = new ArrayList<>();
    specification.assumptions().forEach(assumption -> formulas.add(assumption.formula()));
    return specification.withDefinitions(Expr.And.of(formulas), List.of());
  }

  /** A formula that is true of exactly the counterexamples. */
  Expr denial() {
    return Expr.And.of(
        List.of(background(), left, right, goal == null ? Expr.Truth.TRUE : new Expr.Not(goal)));
  }

  /** What may be assumed of an answer's {@link #promise}, with some definitions. */
  Specification given(Map<String, Expr> definitions) {
    Expr given = goal == null ? background() : Expr.And.of(List.of(background(), left, right));
    return new Specification(
        specification.variables(),
        definitions,
        List.of(new Specification.Assumption("", given)),
        specification.hidden());
  }

  /** The type of an answer. */
  Type type() {
    if (goal == null) {
      return Type.SetType.BOOL;
    }
    Type ours = goal.left().type();
    return switch (goal.relation()) {
      case EQUAL -> ours;
      case IN -> Type.join(new Type.SetType(ours), goal.right().type());
      default -> Type.join(ours, goal.right().type());
    };
  }

  /** The formulas that make an expression an answer. */
  List<Expr> promise(Expr answer) {
    if (goal == null) {
      return List.of(new Expr.Implies(left, answer), new Expr.Implies(right, new Expr.Not(answer)));
    }
    Expr.Relation above =
        goal.relation() == Expr.Relation.IN ? Expr.Relation.SUBSET : goal.relation();
    return List.of(
        new Expr.Comparison(goal.relation(), goal.left(), answer),
        new Expr.Comparison(above, answer, goal.right()));
  }

  /** The variables that both sides read, in order of declaration. */
  public Map<String, Type> shared() {
    Map<String, Type> shared = new LinkedHashMap<>(specification.variables());
    shared.keySet().retainAll(leftNames());
    shared.keySet().retainAll(rightNames());
    return shared;
  }

  /** Whether either side reads a variable. */
  public boolean reads(String name) {
    return leftNames().contains(name) || rightNames().contains(name);
  }

  Set<String> leftNames() {
    return read(left, goal == null ? left : goal.left());
  }

  Set<String> rightNames() {
    return read(right, goal == null ? right : goal.right());
  }

  private Set<String> read(Expr formula, Expr operand) {
    Set<String> names = Subexpressions.freeNames(background());
    names.addAll(Subexpressions.freeNames(formula));
    names.addAll(Subexpressions.freeNames(operand));
    return names;
  }
}
