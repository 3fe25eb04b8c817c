package beth.kernel;

import beth.logic.Lowering;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Specification;

/** Evidence that a claim holds wherever a specification does. */
public final class Consequence {
  private final Lowering.Entailment question;
  private final Proof proof;

  private Consequence(Lowering.Entailment question, Proof proof) {
    this.question = question;
    this.proof = proof;
  }

  /**
   * Checks a derivation of a lowered claim.
   *
   * @throws Rejection at the first step that does not follow
   */
  public static Consequence of(
      Lowering.Entailment question, Derivation derivation, Deadline deadline) {
    return new Consequence(question, Kernel.check(question.sequent(), derivation, deadline));
  }

  public Specification specification() {
    return question.specification();
  }

  public Expr claim() {
    return question.claim();
  }

  public Proof proof() {
    return proof;
  }

  /** The right side of a claim that is a comparison. */
  public Expr rightSide() {
    return ((Expr.Comparison) claim()).right();
  }

  /** The right side of the claim, which must equate the given left side under the specification. */
  Expr valueOf(Expr left, Specification given) {
    if (!specification().equals(given)) {
      throw new IllegalArgumentException("the equation was proved of another specification");
    } else if (claim() instanceof Expr.Comparison equation
        && equation.relation() == Expr.Relation.EQUAL
        && equation.left().equals(left)) {
      return equation.right();
    }
    throw new IllegalArgumentException("the claim is not an equation for the object");
  }
}
