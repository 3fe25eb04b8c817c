package beth.sql.eval;

import beth.sql.AggregateCall;
import beth.sql.Binding;
import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Plan;
import beth.sql.Scalar;
import beth.sql.SqlType;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Turns a plan into a function of the current database, and of the rows around it. */
final class PlanCompiler implements Plan.Visitor<Supplier<List<List<Datum>>>> {
  private static final BigDecimal LONGEST_SERIES = BigDecimal.valueOf(10_000);

  private final SqlEvaluator evaluator;
  private final DatumOrder comparisons;
  private final RowScope outer;

  PlanCompiler(SqlEvaluator evaluator, RowScope outer) {
    this.evaluator = evaluator;
    this.comparisons = new DatumOrder(evaluator.semantics());
    this.outer = outer;
  }

  static List<SqlType> types(List<Column> columns) {
    return columns.stream().map(Column::type).toList();
  }

  /** Some scalars, as a function of a row of a plan. */
  private UnaryOperator<List<Datum>> over(Plan input, List<Scalar> scalars) {
    RowScope scope = new RowScope(input.columns(), outer);
    Supplier<List<Datum>> values = new ScalarCompiler(evaluator, scope).row(scalars);
    return row -> {
      scope.moveTo(row);
      return values.get();
    };
  }

  private static List<List<Datum>> map(
      List<List<Datum>> rows, UnaryOperator<List<Datum>> function) {
    List<List<Datum>> mapped = new ArrayList<>(rows);
    mapped.replaceAll(function);
    return mapped;
  }

  private static List<Datum> concat(List<Datum> left, List<Datum> right) {
    List<Datum> row = new ArrayList<>(left);
    row.addAll(right);
    return row;
  }

  @Override
  public Supplier<List<List<Datum>>> scan(Plan.Scan scan) {
    return () -> evaluator.scan(scan.relation());
  }

  @Override
  public Supplier<List<List<Datum>>> values(Plan.Values values) {
    ScalarCompiler compiler = new ScalarCompiler(evaluator, outer);
    List<Supplier<List<Datum>>> rows = values.rows().stream().map(compiler::row).toList();
    return () -> rows.stream().map(Supplier::get).toList();
  }

  @Override
  public Supplier<List<List<Datum>>> series(Plan.Series series) {
    Supplier<Datum> count = series.count().accept(new ScalarCompiler(evaluator, outer));
    return () -> {
      Datum value = count.get();
      if (value.isNull()) {
        return List.of();
      } else if (value instanceof Datum.Exact exact
          && exact.value().abs().compareTo(LONGEST_SERIES) <= 0) {
        return Collections.nCopies(Math.max(0, exact.value().intValue()), List.of());
      }
      throw new IndeterminateResult("a series is too long to list");
    };
  }

  @Override
  public Supplier<List<List<Datum>>> filter(Plan.Filter filter) {
    return new InnerJoin(evaluator, outer, filter)::rows;
  }

  @Override
  public Supplier<List<List<Datum>>> project(Plan.Project project) {
    Supplier<List<List<Datum>>> input = project.input().accept(this);
    UnaryOperator<List<Datum>> outputs = over(project.input(), project.scalars());
    return () -> map(input.get(), outputs);
  }

  @Override
  public Supplier<List<List<Datum>>> join(Plan.Join join) {
    return switch (join.kind()) {
      case INNER -> new InnerJoin(evaluator, outer, join)::rows;
      case LEFT -> outerJoin(join, false);
      case FULL -> outerJoin(join, true);
    };
  }

  private Supplier<List<List<Datum>>> outerJoin(Plan.Join join, boolean full) {
    Supplier<List<List<Datum>>> lefts = join.left().accept(this);
    RowScope left = new RowScope(join.left().columns(), outer);
    Supplier<List<List<Datum>>> rights =
        join.right().accept(full ? this : new PlanCompiler(evaluator, left));
    boolean lateral = left.readers() > 0;
    RowScope right = new RowScope(join.right().columns(), left);
    Supplier<Datum> condition = join.condition().accept(new ScalarCompiler(evaluator, right));
    return () -> {
      List<List<Datum>> result = new ArrayList<>();
      List<List<Datum>> fixed = lateral ? List.of() : rights.get();
      BitSet matched = new BitSet();
      for (List<Datum> row : lefts.get()) {
        left.moveTo(row);
        List<List<Datum>> partners = lateral ? rights.get() : fixed;
        int before = result.size();
        for (int i = 0; i < partners.size(); i++) {
          evaluator.step();
          right.moveTo(partners.get(i));
          if (Semantics.holds(condition.get())) {
            result.add(concat(row, partners.get(i)));
            matched.set(i);
          }
        }
        if (result.size() == before) {
          result.add(concat(row, Collections.nCopies(right.width(), Datum.Null.VALUE)));
        }
      }
      for (int i = 0; full && i < fixed.size(); i++) {
        if (!matched.get(i)) {
          result.add(concat(Collections.nCopies(left.width(), Datum.Null.VALUE), fixed.get(i)));
        }
      }
      return result;
    };
  }

  @Override
  public Supplier<List<List<Datum>>> aggregate(Plan.Aggregate aggregate) {
    Supplier<List<List<Datum>>> input = aggregate.input().accept(this);
    List<Column> keyColumns = aggregate.keys().stream().map(Binding::column).toList();
    List<SqlType> types = types(keyColumns);
    UnaryOperator<List<Datum>> keys =
        over(aggregate.input(), aggregate.keys().stream().map(Binding::value).toList());
    RowScope scope = new RowScope(aggregate.input().columns(), outer);
    List<AggregateFunction> calls = new ArrayList<>();
    for (AggregateCall call : aggregate.calls()) {
      calls.add(new AggregateFunction(evaluator, scope, call));
    }
    return () -> {
      List<List<Datum>> rows = input.get();
      List<List<Datum>> keyed = map(rows, keys);
      List<List<Datum>> result = new ArrayList<>();
      for (List<Column> set : aggregate.sets()) {
        RowGroups groups = new RowGroups(comparisons, types);
        if (set.isEmpty()) {
          groups.open(Collections.nCopies(types.size(), Datum.Null.VALUE));
        }
        for (int i = 0; i < rows.size(); i++) {
          groups.add(mask(keyed.get(i), keyColumns, set), rows.get(i));
        }
        for (RowGroups.Group group : groups.groups()) {
          List<Datum> row = new ArrayList<>(group.shown());
          for (AggregateFunction call : calls) {
            row.add(call.apply(group.rows(), set));
          }
          result.add(row);
        }
      }
      return result;
    };
  }

  private static List<Datum> mask(List<Datum> key, List<Column> columns, List<Column> set) {
    List<Datum> masked = new ArrayList<>(key);
    for (int i = 0; i < columns.size(); i++) {
      if (!set.contains(columns.get(i))) {
        masked.set(i, Datum.Null.VALUE);
      }
    }
    return masked;
  }

  @Override
  public Supplier<List<List<Datum>>> distinct(Plan.Distinct distinct) {
    Supplier<List<List<Datum>>> input = distinct.input().accept(this);
    List<SqlType> types = types(distinct.columns());
    return () -> RowGroups.distinct(comparisons, types, input.get());
  }

  @Override
  public Supplier<List<List<Datum>>> setOperation(Plan.SetOperation operation) {
    Supplier<List<List<Datum>>> lefts = operation.left().accept(this);
    Supplier<List<List<Datum>>> rights = operation.right().accept(this);
    List<SqlType> types = types(operation.columns());
    return () -> {
      List<List<Datum>> rows = new ArrayList<>(lefts.get());
      int fromLeft = rows.size();
      rows.addAll(rights.get());
      if (operation.all() && operation.operator() == Plan.SetOperator.UNION) {
        return rows;
      }
      RowGroups groups = new RowGroups(comparisons, types);
      for (int i = 0; i < rows.size(); i++) {
        groups.add(rows.get(i), List.of(SqlValues.truth(i < fromLeft)));
      }
      List<List<Datum>> result = new ArrayList<>();
      for (RowGroups.Group group : groups.groups()) {
        int left = Collections.frequency(group.rows(), List.of(Datum.Bool.TRUE));
        int right = group.rows().size() - left;
        int copies =
            switch (operation.operator()) {
              case UNION -> left + right;
              case INTERSECT -> Math.min(left, right);
              case EXCEPT -> operation.all() || right == 0 ? Math.max(0, left - right) : 0;
            };
        result.addAll(
            Collections.nCopies(operation.all() ? copies : Math.min(copies, 1), group.shown()));
      }
      return result;
    };
  }

  @Override
  public Supplier<List<List<Datum>>> window(Plan.Window window) {
    Supplier<List<List<Datum>>> input = window.input().accept(this);
    RowScope scope = new RowScope(window.input().columns(), outer);
    boolean alone =
        window.calls().stream().map(w -> List.of(w.partition(), w.order())).distinct().count() == 1;
    List<WindowFunction> calls =
        window.calls().stream().map(w -> new WindowFunction(evaluator, scope, w, alone)).toList();
    return () -> {
      List<List<Datum>> rows = input.get();
      List<List<Datum>> result = map(rows, ArrayList::new);
      for (WindowFunction call : calls) {
        List<Datum> values = call.apply(rows);
        for (int i = 0; i < rows.size(); i++) {
          result.get(i).add(values.get(i));
        }
      }
      return result;
    };
  }

  /** Results are bags, so an order matters only for which rows it leaves out. */
  @Override
  public Supplier<List<List<Datum>>> sort(Plan.Sort sort) {
    Supplier<List<List<Datum>>> input = sort.input().accept(this);
    UnaryOperator<List<Datum>> keys = over(sort.input(), sort.scalars());
    return () -> {
      List<List<Datum>> rows = input.get();
      List<List<Datum>> keyed = map(rows, keys);
      int from = (int) Math.min(sort.offset(), rows.size());
      int to = from + (int) Math.min(sort.limit().orElse(Long.MAX_VALUE), rows.size() - from);
      if (from == to || to - from == rows.size()) {
        return rows.subList(from, to);
      }
      List<List<Datum>> result = new ArrayList<>();
      int start = 0;
      for (List<Integer> peers : RowGroups.peers(comparisons, keyed, sort.keys())) {
        int kept = Math.min(to, start + peers.size()) - Math.max(from, start);
        if (kept > 0 && kept < peers.size() && !RowGroups.identical(rows, peers)) {
          throw new IndeterminateResult("LIMIT or OFFSET chooses among rows that tie");
        }
        for (int i = 0; i < kept; i++) {
          result.add(rows.get(peers.get(i)));
        }
        start += peers.size();
      }
      return result;
    };
  }
}
