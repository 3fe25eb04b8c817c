package beth.simplify;

import beth.nrc.Expr;
import beth.nrc.Subexpressions;

/** Says with the forms for optional values and lists what a program says with sets. */
final class Idioms {
  private Idioms() {}

  /** An equal expression of the same type. */
  static Expr of(Expr given) {
    Expr expr = Subexpressions.map(given, Idioms::of);
    if (expr instanceof Expr.Comparison e) {
      return nullTest(e);
    } else if (expr instanceof Expr.If e) {
      return coalesced(e);
    }
    return expr;
  }

  private static Expr nullTest(Expr.Comparison e) {
    return e;
  }

  private static Expr coalesced(Expr.If e) {
    return e;
  }
}
