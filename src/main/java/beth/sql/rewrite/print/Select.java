package beth.sql.rewrite.print;

import beth.sql.rewrite.print.Operand.Alias;
import java.util.List;

/**
 * One SELECT of a union.
 *
 * @param from the views of the inner join, which comes first
 * @param outer the views that are then joined with LEFT JOIN, in order
 */
record Select(List<Operand> head, List<Alias> from, List<LeftJoin> outer, Clause where) {
  /** {@code left join table on condition}. */
  record LeftJoin(Alias table, Clause on) {}

  boolean hasSubquery() {
    return where.hasSubquery() || headHasSubquery();
  }

  boolean headHasSubquery() {
    return head.stream().anyMatch(Operand::hasSubquery);
  }

  /** The same, with each subquery that must find a row as a join. */
  Select flattened() {
    if (headHasSubquery()) {
      return this;
    }
    Clause.Exists flat = new Clause.Exists(true, from, where).flattened();
    return new Select(head, flat.from(), outer, flat.where());
  }

  Select withHead(List<Operand> other) {
    return new Select(other, from, outer, where);
  }

  Select withWhere(Clause other) {
    return new Select(head, from, outer, other);
  }
}
