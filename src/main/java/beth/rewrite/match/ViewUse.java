package beth.rewrite.match;

import static beth.rewrite.match.Trees.concat;
import static beth.rewrite.match.Trees.conjuncts;
import static beth.rewrite.match.Trees.each;
import static beth.rewrite.match.Trees.join;
import static beth.rewrite.match.Trees.project;
import static beth.rewrite.match.Trees.refs;
import static beth.rewrite.match.Trees.require;
import static beth.rewrite.match.Trees.those;
import static beth.rewrite.match.Trees.touches;

import beth.sql.AggregateCall;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Scalar;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A plan that takes the place of some atoms of a query. Meanings and conditions are over the
 * query's columns, and those of the summary's calls.
 *
 * @param home the block of the query that the plan is joined into
 * @param atoms with those of the optional blocks that it takes the place of
 * @param enforced what is true of its rows
 * @param inflated whether it has duplicates other than those of the atoms' join
 */
record ViewUse(
    JoinBlock home,
    List<Plan> atoms,
    Plan plan,
    List<ColumnPool.Offer> offers,
    List<Scalar> enforced,
    @Nullable Summary summary,
    boolean inflated) {
  /**
   * The grouping that the rows came from.
   *
   * @param keys values on which no two rows agree
   * @param weighted whether a row may stand for several
   */
  record Summary(
      List<Scalar> keys, List<AggregateCall> calls, List<Scalar> having, boolean weighted) {}

  static ViewUse of(
      JoinBlock home,
      List<Plan> atoms,
      Plan plan,
      List<Scalar> meanings,
      List<Scalar> enforced,
      @Nullable Summary summary) {
    return new ViewUse(
        home,
        atoms,
        plan,
        ColumnPool.offers(meanings, refs(plan.columns())),
        enforced,
        summary,
        false);
  }

  boolean weighted() {
    return summary != null && summary.weighted;
  }

  List<AggregateCall> calls() {
    return summary == null ? List.of() : summary.calls;
  }

  List<Scalar> having() {
    return summary == null ? List.of() : summary.having;
  }

  List<Scalar> meanings() {
    return each(offers, ColumnPool.Offer::meaning);
  }

  /** A summary with each row repeated as often as its count says. */
  ViewUse repeated(RowFacts facts) {
    List<AggregateCall> counts =
        those(
            calls(),
            call ->
                !call.distinct()
                    && (call.function().equals("count")
                        || (call.function().equals("sum")
                            && SqlFactory.is(call.arguments().get(0), 1)))
                    && meanings().contains(call.column().ref())
                    && facts.implies(RollUp.counted(call)));
    // The count that skips the most leaves the least to filter.
    AggregateCall strictest =
        counts.stream()
            .max(java.util.Comparator.comparing(call -> conjuncts(RollUp.counted(call)).size()))
            .orElseThrow(Trees::noMatch);
    Scalar count = offers.get(meanings().indexOf(strictest.column().ref())).value();
    List<Column> results = each(calls(), AggregateCall::column);
    require(having().isEmpty());
    return new ViewUse(
        home,
        atoms,
        join(plan, new Plan.Series(count)),
        those(offers, offer -> !touches(offer.meaning(), results)),
        concat(enforced, conjuncts(RollUp.counted(strictest))),
        null,
        inflated);
  }

  /** The distinct values of some offers, as rows that stand for one each. */
  ViewUse distinct(List<ColumnPool.Offer> kept) {
    return of(
        home,
        atoms,
        new Plan.Distinct(project(plan, each(kept, ColumnPool.Offer::value))),
        each(kept, ColumnPool.Offer::meaning),
        enforced,
        null);
  }
}
