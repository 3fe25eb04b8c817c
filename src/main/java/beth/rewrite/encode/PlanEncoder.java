package beth.rewrite.encode;

import static beth.rewrite.encode.Exprs.ONE;
import static beth.rewrite.encode.Exprs.TRUE;
import static beth.rewrite.encode.Exprs.and;
import static beth.rewrite.encode.Exprs.atMost;
import static beth.rewrite.encode.Exprs.concat;
import static beth.rewrite.encode.Exprs.equal;
import static beth.rewrite.encode.Exprs.implies;
import static beth.rewrite.encode.Exprs.less;
import static beth.rewrite.encode.Exprs.not;
import static beth.rewrite.encode.Exprs.number;
import static beth.rewrite.encode.Exprs.or;

import beth.nrc.Expr;
import beth.sql.AggregateCall;
import beth.sql.Algebra;
import beth.sql.Binding;
import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The derivations of a plan's rows. Each visit makes new generators. */
final class PlanEncoder implements Plan.Visitor<List<BagTerm<Environment>>> {
  private static final Column NUMBER = new Column(Identifier.of("n"), SqlType.BIGINT, false);

  private final Encoder encoder;
  private final Environment outer;

  PlanEncoder(Encoder encoder, Environment outer) {
    this.encoder = encoder;
    this.outer = outer;
  }

  @Override
  public List<BagTerm<Environment>> scan(Plan.Scan scan) {
    Relation relation = scan.relation();
    if (encoder.isStored(relation)) {
      return List.of(encoder.tables().scan(relation, scan.columns(), outer));
    }
    Plan definition = relation.definition().orElseThrow();
    String moment =
        relation.kind() == Relation.Kind.MATERIALIZED_VIEW
            ? "refresh of " + relation
            : outer.moment();
    return renamed(
        encoder.plan(definition, Environment.of(outer.query(), moment)),
        definition.columns(),
        scan.columns());
  }

  private List<BagTerm<Environment>> renamed(
      List<BagTerm<Environment>> rows, List<Column> from, List<Column> to) {
    return BagTerm.map(
        rows,
        row ->
            row.with(
                outer.with(
                    to, i -> encoder.converted(row.head().get(from.get(i)), to.get(i).type()))));
  }

  @Override
  public List<BagTerm<Environment>> values(Plan.Values values) {
    List<BagTerm<Environment>> rows = new ArrayList<>();
    for (List<Scalar> row : values.rows()) {
      Environment cells =
          outer.with(
              values.columns(),
              i ->
                  encoder.converted(
                      encoder.scalar(row.get(i), outer), values.columns().get(i).type()));
      rows.add(BagTerm.single(cells).tagged("row " + rows.size()));
    }
    return rows;
  }

  /**
   * As many rows as a count has counted are those very rows, with nothing shown of them. A count
   * that is the key of a group has no polynomial, since it may have counted other rows too.
   */
  @Override
  public List<BagTerm<Environment>> series(Plan.Series series) {
    Cell count = encoder.scalar(series.count(), outer);
    if (count.isNull().equals(Exprs.TRUE)) {
      return List.of();
    } else if (count.key() instanceof Expr.Apply
        && count.polynomial() instanceof Polynomial.Aggregated total) {
      List<BagTerm<Polynomial.Monomial>> ones = total.terms(true);
      if (ones.stream().allMatch(one -> one.head().isOne())) {
        return BagTerm.map(ones, one -> one.where(not(count.isNull())).with(outer));
      }
    }
    throw new UnsupportedSql("generate_series is supported only up to a count");
  }

  @Override
  public List<BagTerm<Environment>> filter(Plan.Filter filter) {
    return where(filter.input().accept(this), filter.condition());
  }

  private List<BagTerm<Environment>> where(List<BagTerm<Environment>> rows, Scalar condition) {
    return BagTerm.map(rows, row -> row.where(encoder.condition(condition, row.head()).yes()));
  }

  @Override
  public List<BagTerm<Environment>> project(Plan.Project project) {
    return BagTerm.map(
        project.input().accept(this),
        row ->
            row.with(
                outer.with(
                    project.columns(),
                    i -> encoder.scalar(project.outputs().get(i).value(), row.head()))));
  }

  @Override
  public List<BagTerm<Environment>> join(Plan.Join join) {
    List<BagTerm<Environment>> rows =
        new ArrayList<>(
            BagTerm.expand(
                join.left().accept(this),
                left ->
                    matches(left, join.right(), join).stream()
                        .map(right -> left.times(right, right.head()))));
    if (join.kind() != Plan.JoinKind.INNER) {
      rows.addAll(unmatched(join.left(), join.right(), join, "left"));
    }
    if (join.kind() == Plan.JoinKind.FULL) {
      rows.addAll(unmatched(join.right(), join.left(), join, "right"));
    }
    return rows;
  }

  private List<BagTerm<Environment>> matches(BagTerm<Environment> row, Plan other, Plan.Join join) {
    return where(encoder.plan(other, row.head()), join.condition());
  }

  private List<BagTerm<Environment>> unmatched(Plan side, Plan other, Plan.Join join, String tag) {
    return BagTerm.map(
        side.accept(this),
        row ->
            row.where(not(BagTerm.some(matches(row, other, join), match -> TRUE)))
                .with(row.head().withNulls(other.columns()))
                .tagged(tag));
  }

  @Override
  public List<BagTerm<Environment>> aggregate(Plan.Aggregate aggregate) {
    SubqueryOrder.refuseReliance(aggregate);
    List<BagTerm<Environment>> rows = new ArrayList<>();
    Supplier<AggregateEncoder.Site> site =
        new Lazy<>(() -> AggregateEncoder.Site.of(aggregate, outer));
    for (int i = 0; i < aggregate.sets().size(); i++) {
      List<Column> set = aggregate.sets().get(i);
      List<Binding> keys =
          aggregate.keys().stream().filter(key -> set.contains(key.column())).toList();
      List<Column> others =
          aggregate.keys().stream().map(Binding::column).filter(key -> !set.contains(key)).toList();
      String tag = "set " + i;
      groups(
              () -> site.get().at(tag),
              () -> aggregate.input().accept(this),
              keys,
              aggregate.calls())
          .forEach(group -> rows.add(group.with(group.head().withNulls(others)).tagged(tag)));
    }
    return rows;
  }

  /** A group is any of its rows, identified by the keys alone. */
  private List<BagTerm<Environment>> groups(
      Supplier<AggregateEncoder.Site> place,
      Supplier<List<BagTerm<Environment>>> input,
      List<Binding> keys,
      List<AggregateCall> calls) {
    List<Scalar> values = keys.stream().map(Binding::value).toList();
    List<Column> columns = keys.stream().map(Binding::column).toList();
    return BagTerm.map(
        keys.isEmpty() ? List.of(BagTerm.single(outer)) : input.get(),
        row -> {
          List<Cell> cells = encoder.scalars(values, row.head());
          Supplier<AggregateEncoder.Site> site = () -> place.get().at("group", cells);
          Supplier<List<BagTerm<Environment>>> members =
              () ->
                  BagTerm.map(
                      input.get(),
                      member ->
                          member.where(Cell.same(encoder.scalars(values, member.head()), cells)));
          Environment group =
              outer
                  .with(
                      columns,
                      i ->
                          cells
                              .get(i)
                              .as(null)
                              .withForm(
                                  () ->
                                      encoder
                                          .aggregates()
                                          .representative(
                                              site.get().at(i),
                                              cells.get(i).type(),
                                              () ->
                                                  BagTerm.map(
                                                      members.get(),
                                                      member ->
                                                          member.with(
                                                              encoder.scalar(
                                                                  values.get(i), member.head()))))))
                  .with(
                      calls.stream().map(AggregateCall::column).toList(),
                      i ->
                          calls.get(i).function().equals("grouping")
                              ? grouping(calls.get(i), columns)
                              : encoder
                                  .aggregates()
                                  .call(
                                      site.get().at(calls.get(i)),
                                      calls.get(i),
                                      members,
                                      !keys.isEmpty()));
          return row.grouped(cells).with(group);
        });
  }

  private Cell grouping(AggregateCall call, List<Column> grouped) {
    long bits = 0;
    for (Scalar key : call.arguments()) {
      bits = 2 * bits + (grouped.contains(((Scalar.Ref) key).column()) ? 0 : 1);
    }
    return encoder.calls().literal(Datum.of(bits), call.column().type());
  }

  @Override
  public List<BagTerm<Environment>> distinct(Plan.Distinct distinct) {
    return hasKey(distinct.input(), distinct.columns())
        ? distinct.input().accept(this)
        : distinct(distinct, () -> distinct.input().accept(this));
  }

  /** Whether some columns hold all the keys of a grouping, so that no two rows agree on them. */
  private static boolean hasKey(Plan plan, List<Column> columns) {
    if (plan instanceof Plan.Project project) {
      return hasKey(
          project.input(),
          project.outputs().stream()
              .filter(output -> columns.contains(output.column()))
              .flatMap(
                  output ->
                      output.value() instanceof Scalar.Ref ref
                          ? Stream.of(ref.column())
                          : Stream.empty())
              .toList());
    } else if (plan instanceof Plan.Aggregate groups) {
      return groups.sets().size() == 1 && columns.containsAll(groups.sets().get(0));
    }
    return plan instanceof Plan.Filter filter && hasKey(filter.input(), columns);
  }

  private List<BagTerm<Environment>> distinct(
      Plan plan, Supplier<List<BagTerm<Environment>>> rows) {
    return plan.columns().isEmpty()
        ? BagTerm.map(rows.get(), row -> row.grouped(List.of()))
        : groups(
            () -> AggregateEncoder.Site.of(plan, outer),
            rows,
            plan.columns().stream().map(Binding::keep).toList(),
            List.of());
  }

  @Override
  public List<BagTerm<Environment>> setOperation(Plan.SetOperation operation) {
    List<Column> columns = operation.columns();
    List<Plan> sides = sides(operation);
    Supplier<List<BagTerm<Environment>>> left =
        () -> renamed(sides.get(0).accept(this), sides.get(0).columns(), columns);
    Supplier<List<BagTerm<Environment>>> right =
        () -> renamed(sides.get(1).accept(this), sides.get(1).columns(), columns);
    if (operation.operator() == Plan.SetOperator.UNION) {
      Supplier<List<BagTerm<Environment>>> both =
          () ->
              concat(
                  BagTerm.map(left.get(), row -> row.tagged("first")),
                  BagTerm.map(right.get(), row -> row.tagged("second")));
      return operation.all() ? both.get() : distinct(operation, both);
    }
    Supplier<List<BagTerm<Environment>>> kept =
        () ->
            BagTerm.map(
                left.get(),
                row -> {
                  Expr matched = matched(operation, row, left, right);
                  return row.where(
                      operation.operator() == Plan.SetOperator.INTERSECT ? matched : not(matched));
                });
    return operation.all() ? kept.get() : distinct(operation, kept);
  }

  /**
   * Where equal values look alike, INTERSECT ALL commutes, so its sides go by their tables' names.
   */
  private static List<Plan> sides(Plan.SetOperation operation) {
    boolean commutes =
        operation.operator() == Plan.SetOperator.INTERSECT
            && operation.all()
            && operation.columns().stream().allMatch(column -> column.type().equalityIsIdentity());
    return commutes
        ? operation.inputs().stream()
            .sorted(
                Comparator.comparing(
                    side ->
                        Algebra.tables(side).stream()
                            .map(Relation::toString)
                            .sorted()
                            .toList()
                            .toString()))
            .toList()
        : operation.inputs();
  }

  /** That a row on the left has its like on the right. Under ALL, copies are matched one by one. */
  private Expr matched(
      Plan.SetOperation operation,
      BagTerm<Environment> row,
      Supplier<List<BagTerm<Environment>>> left,
      Supplier<List<BagTerm<Environment>>> right) {
    List<Column> columns = operation.columns();
    List<Cell> cells = row.head().get(columns);
    Function<BagTerm<Environment>, Expr> alike =
        other -> Cell.same(other.head().get(columns), cells);
    Expr some = BagTerm.some(right.get(), alike);
    if (!operation.all()) {
      return some;
    }
    AggregateEncoder.Site site = AggregateEncoder.Site.of(operation, outer);
    List<Scalar> partition = columns.stream().<Scalar>map(Column::ref).toList();
    Function<BagTerm<Environment>, Expr> numbered =
        copy -> encoder.windows().rowNumber(site, partition, List.of(), left, copy, NUMBER);
    Expr number = numbered.apply(row);
    Cell count =
        encoder
            .aggregates()
            .count(
                site.at("matches", cells),
                () -> BagTerm.map(right.get(), other -> other.where(alike.apply(other))),
                SqlType.BIGINT);
    if (operation.operator() == Plan.SetOperator.INTERSECT) {
      encoder
          .theory()
          .state(
              count.key(),
              () ->
                  implies(
                      BagTerm.some(left.get(), alike),
                      BagTerm.some(
                          left.get(),
                          copy -> and(alike.apply(copy), equal(numbered.apply(copy), ONE)))));
    }
    Expr alone =
        BagTerm.every(left.get(), other -> implies(alike.apply(other), row.sameDerivation(other)));
    return and(some, or(alone, atMost(number, count.key())));
  }

  @Override
  public List<BagTerm<Environment>> window(Plan.Window window) {
    SubqueryOrder.refuseReliance(window);
    List<Column> columns = window.calls().stream().map(call -> call.call().column()).toList();
    Supplier<List<BagTerm<Environment>>> input = () -> window.input().accept(this);
    return BagTerm.map(
        input.get(),
        row ->
            row.with(
                row.head()
                    .with(
                        columns,
                        i ->
                            encoder
                                .windows()
                                .call(
                                    AggregateEncoder.Site.of(window, outer),
                                    window.calls().get(i),
                                    input,
                                    row))));
  }

  @Override
  public List<BagTerm<Environment>> sort(Plan.Sort sort) {
    SubqueryOrder.refuseReliance(sort);
    Supplier<List<BagTerm<Environment>>> input = () -> sort.input().accept(this);
    if (!sort.cuts()) {
      return input.get();
    } else if (sort.limit().equals(OptionalLong.of(0))) {
      return List.of();
    }
    List<BagTerm<Environment>> rows = input.get();
    if (sort.offset() == 0
        && rows.stream().allMatch(row -> row.identity().isEmpty())
        && rows.size() <= sort.limit().orElseThrow()) {
      return rows;
    }
    return BagTerm.map(
        rows,
        row -> {
          Expr number =
              encoder
                  .windows()
                  .rowNumber(
                      AggregateEncoder.Site.of(sort, outer),
                      List.of(),
                      sort.keys(),
                      input,
                      row,
                      NUMBER);
          Expr last =
              number(
                  BigDecimal.valueOf(sort.offset())
                      .add(BigDecimal.valueOf(sort.limit().orElse(0))));
          return row.where(
              and(
                  sort.offset() == 0 ? TRUE : less(number(sort.offset()), number),
                  sort.limit().isEmpty() ? TRUE : atMost(number, last)));
        });
  }
}
