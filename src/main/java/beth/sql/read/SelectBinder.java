package beth.sql.read;

import beth.sql.AggregateCall;
import beth.sql.Algebra;
import beth.sql.Binding;
import beth.sql.Column;
import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.Scalar;
import beth.sql.Scalar.Comparator;
import beth.sql.Scalar.Literal;
import beth.sql.SortKey;
import beth.sql.SqlDialect;
import beth.sql.WindowCall;
import beth.sql.WindowCall.Frame;
import beth.sql.read.NameScope.Place;
import beth.sql.read.SqlExpression.Ordering;
import beth.sql.read.SqlExpression.Star;
import beth.sql.read.SqlQuery.Item;
import beth.sql.read.SqlQuery.Ordered;
import beth.sql.read.SqlQuery.Select;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;

/** Binds one block, with its order and its limit. */
final class SelectBinder {
  private final BindingContext context;
  private final Select select;
  private final NameScope scope;
  private final ScalarBinder scalars;
  private final SelectList list;

  /** The select list, and after it the values that are needed only for sorting. */
  private final List<Binding> outputs = new ArrayList<>();

  SelectBinder(BindingContext context, Select select, NameScope outer) {
    this(
        context,
        select,
        outer.inner(
            select
                .from()
                .map(from -> new FromBinder(context, outer).range(from, outer))
                .orElse(FromRange.NONE)),
        select.items());
  }

  private SelectBinder(BindingContext context, Select select, NameScope scope, List<Item> items) {
    this.context = context;
    this.select = select;
    this.scope = scope;
    this.scalars = new ScalarBinder(context, scope);
    this.list = new SelectList(context, scope, items);
  }

  /** Sorts and cuts a query that is not a block. */
  static Plan sorted(BindingContext context, Plan rows, Ordered ordered, NameScope outer) {
    List<Item> all =
        List.of(
            new Item(new Star(ordered.at(), List.of(), List.of(), List.of()), Optional.empty()));
    Select block =
        new Select(
            ordered.at(),
            false,
            List.of(),
            all,
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            Map.of(),
            Optional.empty());
    return new SelectBinder(
            context, block, outer.inner(FromRange.of(rows, List.of(Identifier.of("")))), all)
        .plan(Optional.of(ordered), false);
  }

  /** At most one row of a plan: the first, if it has an order. */
  static Plan firstRow(Plan plan) {
    if (plan instanceof Plan.Project project) {
      return new Plan.Project(firstRow(project.input()), project.outputs());
    } else if (plan instanceof Plan.Sort sort) {
      return new Plan.Sort(
          sort.input(),
          sort.keys(),
          sort.offset(),
          OptionalLong.of(Math.min(1, sort.limit().orElse(1))));
    }
    boolean single =
        plan.equals(Plan.Values.ONE_ROW)
            || (plan instanceof Plan.Aggregate groups && groups.keys().isEmpty());
    return single ? plan : new Plan.Sort(plan, List.of(), 0, OptionalLong.of(1));
  }

  /**
   * The block's plan.
   *
   * @param side whether a set operation will give its literals their types
   */
  Plan plan(Optional<Ordered> ordered, boolean side) {
    scope.namedWindows.putAll(select.windows());
    list.items.stream().filter(item -> item.alias().isPresent()).forEach(scope.aliased::add);
    scope.usable = context.dialect == SqlDialect.MYSQL ? 0 : scope.aliased.size();
    Plan rows = Algebra.filter(scope.range.plan(), condition(Place.WHERE, select.where()));
    scope.usable = scope.aliased.size();
    select.groupBy().ifPresent(new GroupByBinder(context, scope, list)::bind);
    scope.usable = 0;
    for (int i = 0; i < list.items.size(); i++) {
      Item item = list.items.get(i);
      Scalar value = scope.in(Place.SELECT, () -> scalars.bind(item.value()));
      outputs.add(
          Binding.of(
              list.names.get(i),
              side && !select.distinct() && select.distinctOn().isEmpty()
                  ? value
                  : context.conversions.settle(value)));
      if (item.alias().isPresent()
          && context.dialect != SqlDialect.SQLITE
          && context.dialect != SqlDialect.MYSQL) {
        scope.usable++;
      }
    }
    scope.usable = scope.aliased.size();
    Scalar having = Algebra.and(List.of(having(), rollupHasRows()));
    Scalar qualify = condition(Place.SELECT, select.qualify());
    List<SortKey> order = ordered.map(this::order).orElse(List.of());
    List<Scalar> partition =
        select.distinctOn().stream()
            .<Scalar>map(key -> sortColumn(key, "DISTINCT ON").ref())
            .toList();
    rows = Algebra.filter(scope.groups.aggregate(rows), having);
    rows =
        Algebra.filter(
            scope.windows.isEmpty() ? rows : new Plan.Window(rows, scope.windows), qualify);
    Plan plan = new Plan.Project(rows, outputs);
    if (select.distinct()) {
      for (int i = 0; i < list.items.size(); i++) {
        requireEquality(list.items.get(i).value().at(), outputs.get(i).column(), "DISTINCT");
      }
      plan = new Plan.Distinct(plan);
    } else if (!partition.isEmpty()) {
      plan =
          ranked(
              plan,
              "row_number",
              partition,
              order.stream().filter(key -> !partition.contains(key.value())).toList(),
              1);
    }
    plan = ordered.isPresent() ? cut(plan, order, ordered.get()) : plan;
    return plan.columns().size() == list.items.size()
        ? plan
        : new Plan.Project(
            plan,
            outputs.subList(0, list.items.size()).stream()
                .map(output -> Binding.keep(output.column()))
                .toList());
  }

  private Scalar condition(Place place, Optional<SqlExpression> condition) {
    return condition
        .map(written -> scope.in(place, () -> scalars.condition(written)))
        .orElse(Scalar.Literal.TRUE);
  }

  /** HAVING makes one group of all rows, except in MySQL, where it is then another WHERE. */
  private Scalar having() {
    if (select.having().isPresent() && context.dialect != SqlDialect.MYSQL) {
      scope.groups.markGrouped();
    }
    return condition(Place.HAVING, select.having());
  }

  /** MySQL's rollup has no grand total of no rows. */
  private Scalar rollupHasRows() {
    if (context.dialect != SqlDialect.MYSQL || !scope.groups.hasSeveralSets()) {
      return Scalar.Literal.TRUE;
    }
    Scalar count =
        scope.groups.add(
            context.calls.aggregate(
                "count", false, List.of(), Scalar.Literal.TRUE, List.of(), false));
    return new Scalar.Comparison(Comparator.GREATER, count, Literal.of(0));
  }

  private void requireEquality(Extent at, Column column, String clause) {
    context.typed(
        at,
        () -> {
          ComparisonTyping.requireEquality(column.type(), clause);
          return column;
        });
  }

  private List<SortKey> order(Ordered ordered) {
    List<SortKey> keys = new ArrayList<>();
    for (Ordering key : ordered.order()) {
      List<Column> columns =
          key.value() instanceof Star
              ? outputs.subList(0, list.items.size()).stream().map(Binding::column).toList()
              : List.of(sortColumn(key.value(), "ORDER BY"));
      columns.forEach(
          column -> keys.add(new SortKey(column.ref(), key.descending(), key.nullsFirst())));
    }
    return keys;
  }

  /** A name is first that of an item of the select list, and only then that of a column. */
  private Column sortColumn(SqlExpression key, String clause) {
    OptionalInt position = list.position(key, i -> outputs.get(i).value());
    if (position.isPresent()) {
      Binding output = outputs.get(position.getAsInt());
      context.understood(output.value());
      requireEquality(key.at(), output.column(), clause);
      return output.column();
    }
    Scalar value = context.understood(scope.in(Place.ORDER_BY, () -> scalars.key(key, clause)));
    for (int i = 0; i < outputs.size(); i++) {
      // Each binding of a subquery has columns of its own, so only its text tells that it is the
      // same.
      boolean repeated =
          holdsSubquery(value)
              && i < list.items.size()
              && context.spelledAlike(key.at(), list.items.get(i).value().at());
      if (repeated || outputs.get(i).value().equals(value)) {
        return outputs.get(i).column();
      }
    }
    // A value that the list determines does not change which rows are distinct.
    if (select.distinct() && !isDetermined(value)) {
      throw context.dialect == SqlDialect.POSTGRES
          ? context.error(key.at(), "with DISTINCT, ORDER BY can only use what the select list has")
          : context.unsupported(
              key.at(), "ORDER BY on a value that a query with DISTINCT does not return");
    }
    outputs.add(Binding.of(Identifier.of("position"), value));
    return outputs.get(outputs.size() - 1).column();
  }

  private static boolean holdsSubquery(Scalar value) {
    return value instanceof Scalar.Nested
        || value.operands().stream().anyMatch(SelectBinder::holdsSubquery);
  }

  private boolean isDetermined(Scalar value) {
    return context.dialect != SqlDialect.POSTGRES
        && Algebra.reads(value).stream()
            .allMatch(
                c ->
                    c.type().equalityIsIdentity()
                        && outputs.stream().anyMatch(output -> output.value().equals(c.ref())));
  }

  private Plan cut(Plan rows, List<SortKey> order, Ordered ordered) {
    if (!ordered.withTies()) {
      return new Plan.Sort(rows, order, ordered.offset(), ordered.limit());
    } else if (order.isEmpty() || ordered.offset() > 0 || ordered.limit().isEmpty()) {
      throw context.unsupported(ordered.at(), "WITH TIES after an offset or without an order");
    }
    return new Plan.Sort(
        ranked(rows, "rank", List.of(), order, ordered.limit().getAsLong()),
        order,
        0,
        OptionalLong.empty());
  }

  /** The rows to which a window function gives at most some number. */
  private Plan ranked(
      Plan rows, String function, List<Scalar> partition, List<SortKey> order, long most) {
    AggregateCall rank =
        context.calls.aggregate(function, false, List.of(), Scalar.Literal.TRUE, List.of(), false);
    Plan window =
        new Plan.Window(rows, List.of(new WindowCall(rank, partition, order, Frame.DEFAULT)));
    return new Plan.Filter(
        window,
        new Scalar.Comparison(
            most == 1 ? Comparator.EQUAL : Comparator.AT_MOST,
            rank.column().ref(),
            Literals.integer(BigDecimal.valueOf(most))));
  }
}
