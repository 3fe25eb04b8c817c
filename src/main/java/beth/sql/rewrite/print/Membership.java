package beth.sql.rewrite.print;

import static beth.sql.rewrite.print.Clause.Junction.FALSE;

import beth.sql.rewrite.print.Clause.Comparison;
import beth.sql.rewrite.print.Clause.Exists;
import beth.sql.rewrite.print.Clause.NullTest;
import beth.sql.rewrite.print.Clause.Operator;
import beth.sql.rewrite.print.Operand.Alias;
import beth.sql.rewrite.print.Operand.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A subquery that can be written {@code outer [not] in (select inner from ... where filter)}. */
record Membership(Column outer, Column inner, Clause filter) {
  /** The membership that is true exactly when a subquery is, given all the aliases in scope. */
  static Optional<Membership> of(Exists exists, List<Alias> scope) {
    List<Alias> around = scope.stream().filter(alias -> !exists.from().contains(alias)).toList();
    List<Clause> filter = new ArrayList<>(exists.where().parts(true));
    List<Clause> links =
        filter.stream().filter(p -> around.stream().anyMatch(p::mentions)).toList();
    if (links.size() != 1) {
      return Optional.empty();
    }
    filter.removeAll(links);
    for (Clause part : links.get(0).parts(false)) {
      if (part instanceof Comparison c
          && c.operator() == Operator.EQUAL
          && c.right() instanceof Column right
          && around.contains(c.left().table()) != around.contains(right.table())
          && links.get(0).equals(exists.positive() ? c : blocksNotIn(c, right))) {
        boolean leftIsOuter = around.contains(c.left().table());
        return Optional.of(
            new Membership(
                leftIsOuter ? c.left() : right,
                leftIsOuter ? right : c.left(),
                Clause.junction(true, filter)));
      }
    }
    return Optional.empty();
  }

  /** NOT IN fails on a row that is equal or, with a NULL on either side, might be. */
  private static Clause blocksNotIn(Comparison equal, Column right) {
    Clause anyNull = Clause.or(new NullTest(equal.left(), true), new NullTest(right, true));
    Clause possible = Nullness.DECLARED.simplify(anyNull);
    // Without NULLs, NOT EXISTS says the same and gets better plans.
    return possible.equals(FALSE) ? FALSE : Clause.or(equal, possible);
  }
}
