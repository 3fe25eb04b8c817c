package beth.rewrite.certify;

import static beth.rewrite.encode.Exprs.concat;

import beth.rewrite.certify.OrderedRows.Latitude;
import beth.rewrite.encode.Bag;
import beth.rewrite.encode.Encoder;
import beth.sql.Plan;
import beth.sql.Scalar;
import beth.sql.SqlType;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rules for whole queries: their order, their limits, and what must be the same in their rows.
 */
final class QueryEquality {
  private final Encoder encoder;
  private final BagEquality bags;
  private final boolean exact;

  /** Of bags if exact, and else of sets. */
  QueryEquality(Encoder encoder, Obligations obligations, boolean exact) {
    this.encoder = encoder;
    this.bags = new BagEquality(obligations);
    this.exact = exact;
  }

  /**
   * Whether the second plan is proved to give a result that the first could give.
   *
   * @param ordered whether the order of the first's rows counts. If not, neither may settle ties
   *     that the other leaves open
   */
  boolean holds(Plan query, Plan other, boolean ordered) {
    return (!ordered
            && CommonSubplans.removed(query, other)
                .filter(rest -> samePage(rest.get(0), rest.get(1), false))
                .isPresent())
        || samePage(query, other, ordered);
  }

  private boolean samePage(Plan query, Plan other, boolean ordered) {
    OrderedRows page = OrderedRows.of(query, ordered ? Latitude.NONE : Latitude.STORED_TIES);
    OrderedRows wanted = ordered ? page : page.cuts() ? page.inAnyOrder() : page.unsorted();
    Set<List<OrderedRows>> readings = new LinkedHashSet<>();
    for (Latitude latitude :
        List.of(ordered ? Latitude.LAST_KEYS : Latitude.STORED_TIES, Latitude.NONE)) {
      OrderedRows found = OrderedRows.of(other, latitude);
      boolean anyOrder = wanted.keys().isEmpty() && (ordered || !found.cuts());
      readings.add(List.of(wanted, anyOrder ? found.unsorted() : found));
    }
    List.copyOf(readings)
        .forEach(pair -> readings.add(pair.stream().map(OrderedRows::unpushed).toList()));
    if ((!wanted.ordered() || wanted.keys().isEmpty())
        && (wanted.cuts() || OrderedRows.of(other, Latitude.NONE).cuts())) {
      readings.add(List.of(OrderedRows.whole(query), OrderedRows.whole(other)));
    }
    boolean sameWidth = query.columns().size() == other.columns().size();
    return (sameWidth
            && readings.stream().anyMatch(pair -> holds(pair.get(0), pair.get(1), ordered)))
        || ((sameWidth || !ordered) && isEmpty("other", other) && isEmpty(Encoder.QUERY, query));
  }

  //  A = B, as bags of rows with their sort keys
  //  -------------------------------------------
  //   the same page of each, in the same order
  private boolean holds(OrderedRows wanted, OrderedRows found, boolean typed) {
    List<Scalar> ours = new ArrayList<>(wanted.compared());
    List<Scalar> theirs = new ArrayList<>(found.compared());
    if (!wanted.allows(found) || (wanted.cuts() && !exact)) {
      return false;
    }
    // Values of unlike types are the same only if both are NULL, as a bare NULL has no type.
    for (int i = 0; i < ours.size(); i++) {
      if (!Encoder.interchangeable(ours.get(i).type(), theirs.get(i).type())) {
        if (typed) {
          return false;
        }
        ours.set(i, unlessNull(ours.get(i), 0));
        theirs.set(i, unlessNull(theirs.get(i), 1));
      }
    }
    int shown = wanted.values().size();
    Bag query = rows(Encoder.QUERY, wanted.input(), ours, shown);
    Bag answer = rows("other", found.input(), theirs, shown);
    return exact
        ? (theirs.equals(found.compared()) && difference(query, found))
            || bags.sameBag(query, answer, Suppositions.NONE)
        : bags.sameSet(query, answer, Suppositions.NONE);
  }

  private static Scalar unlessNull(Scalar value, int mark) {
    return new Scalar.Case(
        List.of(new Scalar.When(new Scalar.IsNull(value), Scalar.Literal.of(-1))),
        Scalar.Literal.of(mark),
        SqlType.INTEGER);
  }

  /** No rows are in every order, and of every type. */
  private boolean isEmpty(String name, Plan plan) {
    return bags.sameSet(rows(name, plan, List.of(), 0), List::of, Suppositions.NONE);
  }

  /** The values that are shown must be identical, except that numbers may differ in scale. */
  private Bag rows(String name, Plan plan, List<Scalar> values, int shown) {
    return () ->
        encoder.rows(name, plan, values).stream()
            .map(
                row ->
                    row.with(
                        IntStream.range(0, values.size())
                            .boxed()
                            .flatMap(
                                i ->
                                    i < shown && !values.get(i).type().isExactNumber()
                                        ? row.head().get(i).exactly().stream()
                                        : Stream.of(row.head().get(i)))
                            .toList()))
            .toList();
  }

  //       X = Q ⊎ Y
  //  -------------------   where every column is compared, and equal values look alike
  //  X EXCEPT ALL Y = Q
  private boolean difference(Bag query, OrderedRows found) {
    if (!(found.input() instanceof Plan.SetOperation operation)
        || operation.operator() != Plan.SetOperator.EXCEPT
        || !operation.all()
        || !Set.copyOf(found.compared()).equals(Set.copyOf(OrderedRows.whole(operation).values()))
        || !operation.columns().stream()
            .allMatch(
                column -> column.type().isExactNumber() || column.type().equalityIsIdentity())) {
      return false;
    }
    Function<Plan, Bag> side =
        plan ->
            rows(
                "other",
                plan,
                found.compared().stream().map(OrderedRows.whole(plan).within(operation)).toList(),
                found.values().size());
    Bag part = side.apply(operation.right());
    return bags.sameBag(
        side.apply(operation.left()),
        () ->
            concat(
                query.get().stream().map(term -> term.tagged("kept")).toList(),
                part.get().stream().map(term -> term.tagged("removed")).toList()),
        Suppositions.NONE);
  }
}
