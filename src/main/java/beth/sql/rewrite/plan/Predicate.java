package beth.sql.rewrite.plan;

import beth.nrc.Expr;
import java.util.List;

/** A condition that is true, false or unknown. */
public sealed interface Predicate {
  Predicate TRUE = new Junction(true, List.of());

  /** An equality, a disequality or an order, which is unknown if either side is NULL. */
  record Compare(Expr.Relation relation, Scalar left, Scalar right) implements Predicate {}

  /** {@code left is not distinct from right}, which is never unknown. */
  record Same(Scalar left, Scalar right) implements Predicate {}

  /** Negation, which leaves unknown as it is. */
  record Not(Predicate operand) implements Predicate {}

  /** A conjunction or a disjunction. */
  record Junction(boolean conjunctive, List<Predicate> parts) implements Predicate {}

  /** {@code operand is true}, which is never unknown. */
  record IsTrue(Predicate operand) implements Predicate {}

  /** The disjunction of a test over the rows of a subquery: EXISTS, IN, ANY and, negated, ALL. */
  record Any(Plan rows, Predicate test) implements Predicate {}

  static Predicate isNull(Scalar value) {
    return new Same(value, new Scalar.Constant(null, value.domain()));
  }
}
