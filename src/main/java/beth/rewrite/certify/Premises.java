package beth.rewrite.certify;

import beth.nrc.Expr;
import beth.rewrite.encode.Exprs;
import java.util.List;

/**
 * Some rows of tables, and what is assumed of them.
 *
 * @param rows whose names differ
 */
record Premises(List<Expr.Generator> rows, List<Expr> formulas) {
  static final Premises NONE = new Premises(List.of(), List.of());

  Premises with(List<Expr.Generator> more, Expr formula) {
    List<Expr.Generator> all = Exprs.concat(rows, more);
    if (all.stream().map(Expr.Generator::name).distinct().count() < all.size()) {
      throw new IllegalArgumentException("two rows have one name");
    }
    return new Premises(all, Exprs.concat(formulas, Exprs.conjuncts(formula)));
  }

  Premises with(Expr formula) {
    return with(List.of(), formula);
  }
}
