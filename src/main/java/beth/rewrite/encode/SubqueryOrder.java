package beth.rewrite.encode;

import beth.sql.AggregateCall;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.UnsupportedSql;
import beth.sql.WindowCall;
import java.util.OptionalLong;

/**
 * Engines pass a subquery's rows on in its order, and people rely on that, though SQL does not
 * promise it. A bag has no order, so no proof may speak of an operator that could see it.
 */
public final class SubqueryOrder {
  private SubqueryOrder() {}

  /** Whether an operator that has no order of its own may show that of its input. */
  public static boolean isReliedOn(Plan.Unary plan) {
    return isSorted(plan.input()) && seesOrder(plan);
  }

  static void refuseReliance(Plan.Unary plan) {
    if (isReliedOn(plan)) {
      String operator =
          plan instanceof Plan.Aggregate
              ? "an aggregate"
              : plan instanceof Plan.Window ? "a window or DISTINCT ON" : "a LIMIT or OFFSET";
      throw new UnsupportedSql(
          operator + " that may rely on the ORDER BY of a subquery is not supported");
    }
  }

  private static boolean seesOrder(Plan plan) {
    if (plan instanceof Plan.Aggregate groups) {
      return groups.calls().stream().anyMatch(SubqueryOrder::seesOrder);
    } else if (plan instanceof Plan.Window window) {
      return window.calls().stream()
          .anyMatch(
              over ->
                  over.order().isEmpty()
                      && (seesOrder(over.call())
                          || over.frame().unit() == WindowCall.Frame.Unit.ROWS));
    }
    return plan instanceof Plan.Sort sort
        && sort.keys().isEmpty()
        && sort.cuts()
        && !sort.limit().equals(OptionalLong.of(0));
  }

  private static boolean seesOrder(AggregateCall call) {
    return call.order().isEmpty() && !AggregateEncoder.UNORDERED.contains(call.function());
  }

  private static boolean isSorted(Plan plan) {
    if (plan instanceof Plan.Scan scan) {
      return scan.relation().kind() == Relation.Kind.VIEW
          && isSorted(scan.relation().definition().orElseThrow());
    } else if (plan instanceof Plan.Sort sort) {
      return !sort.keys().isEmpty() || isSorted(sort.input());
    }
    return (plan instanceof Plan.Project || plan instanceof Plan.Filter)
        && isSorted(plan.inputs().get(0));
  }
}
