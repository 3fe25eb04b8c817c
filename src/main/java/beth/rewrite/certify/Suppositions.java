package beth.rewrite.certify;

import beth.nrc.Expr;
import beth.rewrite.encode.Exprs;
import java.util.List;

/**
 * Some rows of tables, and what is assumed of them.
 *
 * @param rows whose names differ
 */
record Suppositions(List<Expr.Generator> rows, List<Expr> formulas) {
  static final Suppositions NONE = new Suppositions(List.of(), List.of());

  Suppositions with(List<Expr.Generator> more, Expr formula) {
    List<Expr.Generator> all = Exprs.concat(rows, more);
    if (all.stream().map(Expr.Generator::name).distinct().count() < all.size()) {
      throw new IllegalArgumentException("two rows have one name");
    }
    return new Suppositions(all, Exprs.concat(formulas, Exprs.conjuncts(formula)));
  }

  Suppositions with(Expr formula) {
    return with(List.of(), formula);
  }
}
