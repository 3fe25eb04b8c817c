package beth.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A query, which denotes a bag of rows. Its order is that of the {@link Sort} at its top, under any
 * projections. The sides of a join have no column in common.
 */
public sealed interface Plan {
  List<Column> columns();

  List<Plan> inputs();

  /** The scalars of this node itself. */
  default List<Scalar> scalars() {
    return List.of();
  }

  /** This node, with each input and then each scalar replaced. */
  Plan map(UnaryOperator<Plan> plans, UnaryOperator<Scalar> scalars);

  <T> T accept(Visitor<T> visitor);

  /** One method for each node, so that a new node does not compile until it has a meaning. */
  interface Visitor<T> {
    T scan(Scan scan);

    T values(Values values);

    T series(Series series);

    T filter(Filter filter);

    T project(Project project);

    T join(Join join);

    T aggregate(Aggregate aggregate);

    T distinct(Distinct distinct);

    T setOperation(SetOperation operation);

    T window(Window window);

    T sort(Sort sort);
  }

  /** A plan of one input, whose columns it keeps unless it says otherwise. */
  sealed interface Unary extends Plan {
    Plan input();

    @Override
    default List<Column> columns() {
      return input().columns();
    }

    @Override
    default List<Plan> inputs() {
      return List.of(input());
    }
  }

  /** The rows of a table or a view, with a column of its own for each of the relation's. */
  record Scan(Relation relation, List<Column> columns) implements Plan {
    public Scan {
      columns = List.copyOf(columns);
    }

    public static Scan of(Relation relation) {
      return new Scan(relation, relation.columns().stream().map(Column::fresh).toList());
    }

    @Override
    public List<Plan> inputs() {
      return List.of();
    }

    @Override
    public Plan map(UnaryOperator<Plan> plans, UnaryOperator<Scalar> scalars) {
      return this;
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.scan(this);
    }
  }

  /** {@code VALUES}. */
  record Values(List<List<Scalar>> rows, List<Column> columns) implements Plan {
    /** What a {@code SELECT} without {@code FROM} reads. */
    public static final Values ONE_ROW = new Values(List.of(List.of()), List.of());

    public Values {
      rows = rows.stream().map(List::copyOf).toList();
      columns = List.copyOf(columns);
    }

    @Override
    public List<Plan> inputs() {
      return List.of();
    }

    @Override
    public List<Scalar> scalars() {
      return rows.stream().flatMap(List::stream).toList();
    }

    @Override
    public Plan map(UnaryOperator<Plan> plans, UnaryOperator<Scalar> scalars) {
      return new Values(
          rows.stream().map(row -> row.stream().map(scalars).toList()).toList(), columns);
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.values(this);
    }
  }

  /** {@code generate_series(1, count)} without its numbers: so many rows of no column. */
  record Series(Scalar count) implements Plan {
    @Override
    public List<Column> columns() {
      return List.of();
    }

    @Override
    public List<Plan> inputs() {
      return List.of();
    }

    @Override
    public List<Scalar> scalars() {
      return List.of(count);
    }

    @Override
    public Plan map(UnaryOperator<Plan> plans, UnaryOperator<Scalar> scalars) {
      return new Series(scalars.apply(count));
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.series(this);
    }
  }

  /** {@code WHERE} or {@code HAVING}. */
  record Filter(Plan input, Scalar condition) implements Unary {
    @Override
    public List<Scalar> scalars() {
      return List.of(condition);
    }

    @Override
    public Plan map(UnaryOperator<Plan> plans, UnaryOperator<Scalar> scalars) {
      return new Filter(plans.apply(input), scalars.apply(condition));
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.filter(this);
    }
  }

  /** A select list. */
  record Project(Plan input, List<Binding> outputs) implements Unary {
    public Project {
      outputs = List.copyOf(outputs);
    }

    @Override
    public List<Column> columns() {
      return outputs.stream().map(Binding::column).toList();
    }

    @Override
    public List<Scalar> scalars() {
      return outputs.stream().map(Binding::value).toList();
    }

    @Override
    public Plan map(UnaryOperator<Plan> plans, UnaryOperator<Scalar> scalars) {
      return new Project(plans.apply(input), outputs.stream().map(b -> b.map(scalars)).toList());
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.project(this);
    }
  }

  /** A right join is a left join with its sides exchanged. */
  enum JoinKind {
    INNER,
    LEFT,
    FULL
  }

  /** A join. Unless it is full, its right side may read the columns of its left: LATERAL. */
  record Join(JoinKind kind, Plan left, Plan right, Scalar condition) implements Plan {
    @Override
    public List<Column> columns() {
      List<Column> all = new ArrayList<>();
      left.columns().forEach(column -> all.add(kind == JoinKind.FULL ? column.orNull() : column));
      right.columns().forEach(column -> all.add(kind == JoinKind.INNER ? column : column.orNull()));
      return all;
    }

    @Override
    public List<Plan> inputs() {
      return List.of(left, right);
    }

    @Override
    public List<Scalar> scalars() {
      return List.of(condition);
    }

    @Override
    public Plan map(UnaryOperator<Plan> plans, UnaryOperator<Scalar> scalars) {
      return new Join(kind, plans.apply(left), plans.apply(right), scalars.apply(condition));
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.join(this);
    }
  }

  /**
   * {@code GROUP BY}, whose columns are its keys and then its calls. A grouping set without keys
   * gives one row even for no input.
   *
   * @param sets the grouping sets, as columns of keys; an ordinary grouping has one, with them all
   */
  record Aggregate(
      Plan input, List<Binding> keys, List<List<Column>> sets, List<AggregateCall> calls)
      implements Unary {
    public Aggregate {
      keys = List.copyOf(keys);
      sets = sets.stream().map(List::copyOf).toList();
      calls = List.copyOf(calls);
    }

    public Aggregate(Plan input, List<Binding> keys, List<AggregateCall> calls) {
      this(input, keys, List.of(keys.stream().map(Binding::column).toList()), calls);
    }

    @Override
    public List<Column> columns() {
      return Stream.concat(
              keys.stream().map(Binding::column), calls.stream().map(AggregateCall::column))
          .toList();
    }

    @Override
    public List<Scalar> scalars() {
      return Stream.concat(
              keys.stream().map(Binding::value), calls.stream().flatMap(c -> c.scalars().stream()))
          .toList();
    }

    @Override
    public Plan map(UnaryOperator<Plan> plans, UnaryOperator<Scalar> scalars) {
      return new Aggregate(
          plans.apply(input),
          keys.stream().map(key -> key.map(scalars)).toList(),
          sets,
          calls.stream().map(call -> call.map(scalars)).toList());
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.aggregate(this);
    }
  }

  /** {@code DISTINCT}. */
  record Distinct(Plan input) implements Unary {
    @Override
    public Plan map(UnaryOperator<Plan> plans, UnaryOperator<Scalar> scalars) {
      return new Distinct(plans.apply(input));
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.distinct(this);
    }
  }

  /** The operations on two queries. */
  enum SetOperator {
    UNION,
    INTERSECT,
    EXCEPT
  }

  /**
   * Both sides have been cast to the kinds of the columns, which are new, and match by position.
   */
  record SetOperation(
      SetOperator operator, boolean all, Plan left, Plan right, List<Column> columns)
      implements Plan {
    public SetOperation {
      columns = List.copyOf(columns);
    }

    @Override
    public List<Plan> inputs() {
      return List.of(left, right);
    }

    @Override
    public Plan map(UnaryOperator<Plan> plans, UnaryOperator<Scalar> scalars) {
      return new SetOperation(operator, all, plans.apply(left), plans.apply(right), columns);
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.setOperation(this);
    }
  }

  /** The input, with a further column for each call. */
  record Window(Plan input, List<WindowCall> calls) implements Unary {
    public Window {
      calls = List.copyOf(calls);
    }

    @Override
    public List<Column> columns() {
      return Stream.concat(input.columns().stream(), calls.stream().map(w -> w.call().column()))
          .toList();
    }

    @Override
    public List<Scalar> scalars() {
      return calls.stream().flatMap(w -> w.scalars().stream()).toList();
    }

    @Override
    public Plan map(UnaryOperator<Plan> plans, UnaryOperator<Scalar> scalars) {
      return new Window(plans.apply(input), calls.stream().map(w -> w.map(scalars)).toList());
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.window(this);
    }
  }

  /** {@code ORDER BY}, {@code OFFSET} and {@code LIMIT}. There may be no keys. */
  record Sort(Plan input, List<SortKey> keys, long offset, OptionalLong limit) implements Unary {
    public Sort {
      keys = List.copyOf(keys);
    }

    /** Whether rows may be left out. */
    public boolean cuts() {
      return offset > 0 || limit.isPresent();
    }

    @Override
    public List<Scalar> scalars() {
      return keys.stream().map(SortKey::value).toList();
    }

    @Override
    public Plan map(UnaryOperator<Plan> plans, UnaryOperator<Scalar> scalars) {
      return new Sort(
          plans.apply(input), keys.stream().map(key -> key.map(scalars)).toList(), offset, limit);
    }

    @Override
    public <T> T accept(Visitor<T> visitor) {
      return visitor.sort(this);
    }
  }
}
