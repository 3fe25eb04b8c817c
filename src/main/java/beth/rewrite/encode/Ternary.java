package beth.rewrite.encode;

import static beth.rewrite.encode.Exprs.FALSE;
import static beth.rewrite.encode.Exprs.ONE;
import static beth.rewrite.encode.Exprs.ZERO;
import static beth.rewrite.encode.Exprs.and;
import static beth.rewrite.encode.Exprs.choose;
import static beth.rewrite.encode.Exprs.equal;
import static beth.rewrite.encode.Exprs.not;

import beth.nrc.Expr;
import beth.sql.SqlType;

/** A condition of SQL: when it is true, and when it is false. It is never both. */
record Ternary(Expr yes, Expr no) {
  static Ternary of(Expr formula) {
    return new Ternary(formula, not(formula));
  }

  static Ternary of(Cell cell) {
    Expr known = not(cell.isNull());
    return new Ternary(and(known, equal(cell.key(), ONE)), and(known, equal(cell.key(), ZERO)));
  }

  Ternary negated() {
    return new Ternary(no, yes);
  }

  Cell cell() {
    Expr unknown = no.equals(not(yes)) ? FALSE : and(not(yes), not(no));
    return Cell.of(SqlType.BOOLEAN, unknown, choose(yes, ONE, ZERO));
  }
}
