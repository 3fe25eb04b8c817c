package beth.rewrite.differential;

import beth.sql.AggregateCall;
import beth.sql.Binding;
import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.Plan.JoinKind;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.Scalar.Comparator;
import beth.sql.SortKey;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import beth.sql.WindowCall;
import beth.sql.read.Typing;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Plans over integers that no SQL would be read as: any node over any other, and clashing names.
 */
record RandomPlans(Dice dice, List<Relation> tables, SqlDialect dialect) {
  /** A plan with at least one column, which may read the outer ones. */
  Plan plan(int depth, List<Column> outer) {
    if (depth == 0) {
      return dice.percent(92) ? scan() : values(outer);
    }
    Plan input = plan(depth - 1, outer);
    List<Column> scope = both(input.columns(), dice.percent(50) ? outer : List.of());
    int nested = dice.below(depth);
    return switch (dice.below(12)) {
      case 0, 1 -> new Plan.Filter(input, condition(scope, nested));
      case 2, 3, 4 -> project(input, dice.between(1, 3), scope, nested);
      case 5, 6 -> join(input, dice.below(depth), outer);
      case 7 -> aggregate(input, scope, nested);
      case 8 -> new Plan.Distinct(input);
      case 9 -> {
        Plan other = plan(dice.below(depth), outer);
        other = project(other, input.columns().size(), other.columns(), 0);
        Plan.SetOperator operator = dice.pick(List.of(Plan.SetOperator.values()));
        boolean first = dice.percent(50);
        yield Typing.setOperation(
            dialect, operator, dice.percent(50), first ? input : other, first ? other : input);
      }
      case 10 -> {
        WindowCall call =
            new WindowCall(
                call(scope, nested),
                dice.some(dice.below(2), List.of(value(scope, nested))),
                dice.some(dice.below(2), List.of(key(value(scope, 0)))),
                WindowCall.Frame.DEFAULT);
        yield new Plan.Window(input, List.of(call));
      }
      default -> sort(input, scope, nested);
    };
  }

  private static List<Column> both(List<Column> first, List<Column> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private Identifier name() {
    return Identifier.of(dice.pick("", "a", "id", "id", "order", "t", "c", "count"));
  }

  private Plan scan() {
    Plan scan = Plan.Scan.of(dice.pick(tables));
    List<Column> numbers =
        scan.columns().stream().filter(c -> c.type().kind() == SqlType.Kind.INTEGER).toList();
    return new Plan.Project(scan, dice.some(2, numbers).stream().map(Binding::keep).toList());
  }

  private Plan values(List<Column> outer) {
    List<List<Scalar>> rows =
        IntStream.range(0, dice.below(4)).mapToObj(i -> List.of(value(outer, 0))).toList();
    return new Plan.Values(rows, List.of(new Column(name(), SqlType.INTEGER, true)));
  }

  private Plan project(Plan input, int width, List<Column> scope, int depth) {
    return new Plan.Project(
        input,
        IntStream.range(0, width).mapToObj(i -> Binding.of(name(), value(scope, depth))).toList());
  }

  private Plan join(Plan left, int depth, List<Column> outer) {
    JoinKind kind = dice.pick(List.of(JoinKind.values()));
    boolean lateral = kind != JoinKind.FULL && dice.percent(25);
    Plan right = plan(depth, lateral ? both(outer, left.columns()) : outer);
    // PostgreSQL runs a full join only on an equality.
    Scalar on =
        kind == JoinKind.FULL || dice.percent(60)
            ? new Scalar.Comparison(
                Comparator.EQUAL, dice.pick(left.columns()).ref(), dice.pick(right.columns()).ref())
            : dice.percent(40)
                ? Scalar.Literal.TRUE
                : condition(both(left.columns(), right.columns()), 0);
    return new Plan.Join(kind, left, right, on);
  }

  private Plan aggregate(Plan input, List<Column> scope, int depth) {
    List<Binding> keys = new ArrayList<>();
    for (int left = dice.below(3); left > 0; left--) {
      Scalar value = value(scope, depth);
      keys.add(new Binding(new Column(name(), value.type(), true), value));
    }
    List<Column> columns = keys.stream().map(Binding::column).toList();
    List<List<Column>> sets = new ArrayList<>(List.of(columns));
    for (int left = dice.percent(25) ? dice.between(1, 2) : 0; left > 0; left--) {
      sets.add(dice.some(dice.below(2), columns));
    }
    boolean calls = keys.isEmpty() || dice.percent(75);
    return new Plan.Aggregate(input, keys, sets, calls ? List.of(call(scope, depth)) : List.of());
  }

  private AggregateCall call(List<Column> scope, int depth) {
    Scalar filter = dice.percent(15) ? condition(scope, 0) : Scalar.Literal.TRUE;
    List<Scalar> arguments = dice.percent(25) ? List.of() : List.of(value(scope, depth));
    String function = arguments.isEmpty() ? "count" : dice.pick("count", "min", "max");
    return Typing.aggregate(dialect, function, false, arguments, filter);
  }

  private SortKey key(Scalar value) {
    return new SortKey(value, dice.percent(50), dice.percent(50));
  }

  private Plan sort(Plan input, List<Column> scope, int depth) {
    List<SortKey> keys = new ArrayList<>(List.of(key(value(scope, depth))));
    input.columns().forEach(column -> keys.add(key(column.ref())));
    OptionalLong limit = dice.percent(70) ? OptionalLong.of(dice.below(4)) : OptionalLong.empty();
    return new Plan.Sort(input, keys, dice.below(2), limit);
  }

  private Scalar value(List<Column> scope, int depth) {
    if (scope.isEmpty() || dice.percent(12)) {
      return dice.percent(25)
          ? new Scalar.Literal(Datum.Null.VALUE, SqlType.INTEGER)
          : Scalar.Literal.of(dice.between(-1, 3));
    } else if (dice.percent(65)) {
      return dice.pick(scope).ref();
    } else if (depth > 0 && dice.percent(40)) {
      Plan rows = plan(depth - 1, scope);
      List<AggregateCall> calls = List.of(call(both(rows.columns(), dice.some(1, scope)), 0));
      return new Scalar.Subquery(new Plan.Aggregate(rows, List.of(), calls));
    }
    List<Scalar> operands = List.of(value(scope, depth), value(scope, 0));
    return switch (dice.below(6)) {
      case 0 -> Typing.call(dialect, "-", operands.subList(0, 1));
      case 1 -> {
        Scalar.When when = new Scalar.When(condition(scope, depth), operands.get(0));
        yield Typing.choice(dialect, List.of(when), operands.get(1));
      }
      default -> Typing.call(dialect, dice.pick("+", "-", "*", "coalesce"), operands);
    };
  }

  private Scalar compare(Scalar left, Scalar right) {
    return new Scalar.Comparison(dice.pick(List.of(Comparator.values())), left, right);
  }

  private Scalar condition(List<Column> scope, int depth) {
    if (depth > 0 && dice.percent(50)) {
      Plan rows = plan(depth - 1, scope);
      Scalar test =
          dice.percent(70)
              ? compare(value(scope, 0), value(rows.columns(), 0))
              : condition(both(scope, rows.columns()), 0);
      return dice.percent(50)
          ? new Scalar.Any(test, rows)
          : new Scalar.Exists(dice.percent(30) ? new Plan.Project(rows, List.of()) : rows);
    }
    Scalar subject = value(scope, 0);
    return switch (dice.below(8)) {
      case 0, 1 -> new Scalar.Not(condition(scope, depth));
      case 2 ->
          new Scalar.Junction(
              dice.percent(50), List.of(condition(scope, depth), condition(scope, 0)));
      case 3 ->
          new Scalar.Junction(
              dice.percent(50),
              List.of(
                  compare(subject, value(List.of(), 0)), compare(subject, value(List.of(), 0))));
      case 4 -> new Scalar.IsNull(subject);
      default -> compare(subject, value(scope, 0));
    };
  }
}
