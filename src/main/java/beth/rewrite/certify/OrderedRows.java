package beth.rewrite.certify;

import beth.rewrite.encode.Encoder;
import beth.rewrite.encode.Exprs;
import beth.rewrite.encode.SubqueryOrder;
import beth.sql.Algebra;
import beth.sql.Binding;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SortKey;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A query as its last {@code ORDER BY}, {@code OFFSET} and {@code LIMIT}, and what they apply to.
 *
 * @param values the columns of the result, from those of the input
 * @param ordered whether the keys also give the order of the result, as those inside a view do not
 */
record OrderedRows(
    Plan input,
    List<Scalar> values,
    List<SortKey> keys,
    long offset,
    OptionalLong limit,
    boolean ordered) {
  static OrderedRows whole(Plan plan) {
    return new OrderedRows(
        plan,
        plan.columns().stream().<Scalar>map(Column::ref).toList(),
        List.of(),
        0,
        OptionalLong.empty(),
        false);
  }

  /** How many more answers a page may allow than the plan that it stands for. */
  enum Latitude {
    NONE,
    /** Also those that a stored view would give, had it broken its ties in another way. */
    STORED_TIES,
    /** Also those of an inner order without its last keys. */
    LAST_KEYS
  }

  /** A page of a page in the same order is one page. */
  static OrderedRows of(Plan plan, Latitude latitude) {
    if (plan instanceof Plan.Project project) {
      OrderedRows inner = of(project.input(), latitude);
      return new OrderedRows(
          inner.input,
          project.scalars().stream().map(inner.within(project.input())).toList(),
          inner.keys,
          inner.offset,
          inner.limit,
          inner.ordered);
    } else if (plan instanceof Plan.Sort sort && !SubqueryOrder.isReliedOn(sort)) {
      OrderedRows inner = of(sort.input(), latitude);
      List<SortKey> keys =
          sort.keys().stream()
              .map(key -> key.map(inner.within(sort.input())))
              .filter(key -> !(key.value() instanceof Scalar.Literal))
              .toList();
      if (inner.cuts()
          && !keys.equals(
              latitude == Latitude.LAST_KEYS
                  ? inner.keys.subList(0, Math.min(keys.size(), inner.keys.size()))
                  : inner.keys)) {
        return new OrderedRows(
            sort.input(), whole(sort).values, sort.keys(), sort.offset(), sort.limit(), true);
      }
      OptionalLong limit =
          LongStream.concat(
                  sort.limit().stream(),
                  inner.limit.stream().map(n -> Math.max(0, n - sort.offset())))
              .min();
      return new OrderedRows(
          inner.input, inner.values, keys, Math.addExact(inner.offset, sort.offset()), limit, true);
    } else if (plan instanceof Plan.Scan scan
        && scan.relation().definition().isPresent()
        && (latitude != Latitude.NONE || scan.relation().kind() == Relation.Kind.VIEW)) {
      OrderedRows inner = of(scan.relation().definition().get(), latitude);
      if (inner.cuts()) {
        return inner.storedAs(scan.relation());
      }
    }
    return whole(plan);
  }

  /** The same rows, from a view that is like the given one but is not cut. */
  private OrderedRows storedAs(Relation view) {
    List<Scalar> needed = compared().stream().distinct().toList();
    Plan rows =
        new Plan.Project(
            input, needed.stream().map(value -> Binding.of(view.name(), value)).toList());
    Plan scan =
        Plan.Scan.of(
            Relation.view(
                view.path(),
                view.kind() == Relation.Kind.MATERIALIZED_VIEW,
                rows.columns().stream().map(Column::fresh).toList(),
                rows));
    UnaryOperator<Scalar> column = value -> scan.columns().get(needed.indexOf(value)).ref();
    return new OrderedRows(
        scan,
        values.stream().map(column).toList(),
        keys.stream().map(key -> key.map(column)).toList(),
        offset,
        limit,
        false);
  }

  /** Rewrites a scalar over the plan that this stands for to one over the input. */
  UnaryOperator<Scalar> within(Plan plan) {
    return substitution(plan, values);
  }

  private static UnaryOperator<Scalar> substitution(Plan plan, List<Scalar> values) {
    Map<Column, Scalar> columns = new HashMap<>();
    IntStream.range(0, values.size())
        .forEach(i -> columns.put(plan.columns().get(i), values.get(i)));
    return scalar -> Algebra.substitute(scalar, columns);
  }

  /** The same page, of an input without the limits that were pushed into it. */
  OrderedRows unpushed() {
    return limit.isEmpty()
        ? this
        : new OrderedRows(unlimited(input, keys), values, keys, offset, limit, ordered);
  }

  /**
   * The first n rows of a {@code UNION ALL} come from the first n of each side. Those of a left
   * join come from the first n on its left, if the order reads only these, since each gives a row.
   * Whichever ties the outer limit settles, the inner one can settle alike.
   */
  private Plan unlimited(Plan plan, List<SortKey> order) {
    if (plan instanceof Plan.Project project) {
      return new Plan.Project(
          unlimited(project.input(), below(order, project, project.scalars())), project.outputs());
    } else if (plan instanceof Plan.SetOperation union
        && union.operator() == Plan.SetOperator.UNION
        && union.all()) {
      return union.map(
          side ->
              IntStream.range(0, side.columns().size())
                      .allMatch(
                          i ->
                              Encoder.interchangeable(
                                  side.columns().get(i).type(), union.columns().get(i).type()))
                  ? unlimited(side, below(order, union, whole(side).values))
                  : side,
          scalar -> scalar);
    } else if (plan instanceof Plan.Join join && join.kind() == Plan.JoinKind.LEFT) {
      // An order that reads the right side is not that of any sort on the left.
      return new Plan.Join(
          join.kind(), unlimited(join.left(), order), join.right(), join.condition());
    }
    return plan instanceof Plan.Sort sort
            && !SubqueryOrder.isReliedOn(sort)
            && sort.offset() == 0
            && sort.keys().equals(order)
            && sort.limit().orElse(Long.MAX_VALUE) - offset >= limit.orElseThrow()
        ? unlimited(sort.input(), order)
        : plan;
  }

  /** An order of a plan's rows, with the given values for its columns. */
  private static List<SortKey> below(List<SortKey> order, Plan plan, List<Scalar> values) {
    return order.stream().map(key -> key.map(substitution(plan, values))).toList();
  }

  boolean cuts() {
    return offset > 0 || limit.isPresent();
  }

  /** The values and then the keys. */
  List<Scalar> compared() {
    return Exprs.concat(values, keys.stream().map(SortKey::value).toList());
  }

  OrderedRows inAnyOrder() {
    return new OrderedRows(input, values, keys, offset, limit, false);
  }

  OrderedRows unsorted() {
    return new OrderedRows(input, values, List.of(), offset, limit, false);
  }

  /** Whether, from equal inputs, the other gives an answer that this one could give. */
  boolean allows(OrderedRows other) {
    return offset == other.offset
        && limit.equals(other.limit)
        && (other.ordered || !ordered || keys.isEmpty())
        && keys.size() == other.keys.size()
        && IntStream.range(0, keys.size())
            .allMatch(
                i ->
                    keys.get(i).descending() == other.keys.get(i).descending()
                        && (keys.get(i).nullsFirst() == other.keys.get(i).nullsFirst()
                            || !keys.get(i).value().nullable()));
  }
}
