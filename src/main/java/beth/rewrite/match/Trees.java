package beth.rewrite.match;

import beth.sql.Algebra;
import beth.sql.Binding;
import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Routine;
import beth.sql.Scalar;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Questions about the shape of scalars and plans, and small changes to it. */
final class Trees {
  private Trees() {}

  static UnsupportedSql noMatch() {
    return new UnsupportedSql("the views do not match");
  }

  /** The result of a step, if it applies. */
  static <T> Optional<T> attempt(Supplier<T> step) {
    try {
      return Optional.of(step.get());
    } catch (UnsupportedSql e) {
      return Optional.empty();
    }
  }

  static void require(boolean condition) {
    if (!condition) {
      throw noMatch();
    }
  }

  static <T> T first(List<T> items) {
    require(!items.isEmpty());
    return items.get(0);
  }

  static <T> List<T> concat(Collection<? extends T> first, Collection<? extends T> second) {
    List<T> all = new ArrayList<>(first);
    all.addAll(second);
    return all;
  }

  static <T> List<T> without(List<T> items, T item) {
    List<T> rest = new ArrayList<>(items);
    rest.remove(item);
    return rest;
  }

  static <T, R> List<R> each(Collection<T> items, Function<? super T, ? extends R> function) {
    List<R> results = new ArrayList<>(items.size());
    items.forEach(item -> results.add(function.apply(item)));
    return results;
  }

  static <T> List<T> those(Collection<T> items, java.util.function.Predicate<? super T> test) {
    return items.stream().filter(test).toList();
  }

  static List<Scalar> refs(Collection<Column> columns) {
    return each(columns, Column::ref);
  }

  static Map<Column, Scalar> zip(List<Column> columns, List<? extends Scalar> values) {
    Map<Column, Scalar> map = new HashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      map.put(columns.get(i), values.get(i));
    }
    return map;
  }

  static List<Scalar> substitute(Collection<Scalar> scalars, Map<Column, Scalar> values) {
    return each(scalars, scalar -> Algebra.substitute(scalar, values));
  }

  static Set<Column> reads(Collection<Scalar> scalars) {
    Set<Column> read = new LinkedHashSet<>();
    scalars.forEach(scalar -> read.addAll(Algebra.reads(scalar)));
    return read;
  }

  static boolean touches(Scalar scalar, Collection<Column> columns) {
    return Algebra.reads(scalar).stream().anyMatch(columns::contains);
  }

  /** Whether a scalar has no subquery and no value that was not read. */
  static boolean plain(Scalar scalar) {
    return !(scalar instanceof Scalar.Nested || scalar instanceof Scalar.Unread)
        && scalar.operands().stream().allMatch(Trees::plain);
  }

  static boolean isCall(Scalar scalar, String name) {
    return scalar instanceof Scalar.Call call && call.routine().is(name);
  }

  static boolean isNull(Scalar scalar) {
    return scalar instanceof Scalar.Cast cast
        ? isNull(cast.operand())
        : scalar instanceof Scalar.Literal literal && literal.value().isNull();
  }

  static Scalar nullOf(SqlType type) {
    return new Scalar.Literal(Datum.Null.VALUE, type);
  }

  static Scalar notNull(Scalar value) {
    return new Scalar.Not(new Scalar.IsNull(value));
  }

  /** Whether a NULL operand makes the result NULL. */
  static boolean strict(Scalar scalar) {
    return scalar instanceof Scalar.Cast
        || scalar instanceof Scalar.Not
        || (scalar instanceof Scalar.Comparison test && !test.comparator().nullSafe())
        || (scalar instanceof Scalar.Call call
            && (call.routine().nulls() == Routine.Nulls.STRICT
                || call.routine().nulls() == Routine.Nulls.EXACTLY_FROM_ARGUMENTS));
  }

  /** Whether a value is NULL whenever all these columns are. */
  static boolean vanishes(Scalar value, Collection<Column> columns) {
    if (value instanceof Scalar.Ref ref) {
      return columns.contains(ref.column());
    } else if (value instanceof Scalar.Case choice) {
      return vanishes(choice.otherwise(), columns)
          && choice.branches().stream()
              .allMatch(w -> rejects(w.condition(), columns) || vanishes(w.result(), columns));
    } else if (value instanceof Scalar.Junction || isCall(value, "coalesce")) {
      return value.operands().stream().allMatch(operand -> vanishes(operand, columns));
    }
    return isNull(value)
        || (strict(value)
            && value.operands().stream().anyMatch(operand -> vanishes(operand, columns)));
  }

  /** Whether a condition fails whenever all these columns are NULL. */
  static boolean rejects(Scalar condition, Collection<Column> columns) {
    if (condition instanceof Scalar.Junction junction) {
      Stream<Scalar> parts = junction.operands().stream();
      return junction.conjunctive()
          ? parts.anyMatch(p -> rejects(p, columns))
          : parts.allMatch(p -> rejects(p, columns));
    } else if (condition instanceof Scalar.Not not && not.operand() instanceof Scalar.IsNull test) {
      return vanishes(test.operand(), columns);
    } else if (condition instanceof Scalar.Any any) {
      return rejects(any.test(), columns);
    }
    return vanishes(condition, columns);
  }

  /** {@code NOT}, moved inwards. */
  static Scalar negate(Scalar condition) {
    if (condition instanceof Scalar.Not not) {
      return not.operand();
    } else if (condition instanceof Scalar.Comparison test) {
      return new Scalar.Comparison(test.comparator().negated(), test.left(), test.right());
    } else if (condition instanceof Scalar.Junction junction) {
      return new Scalar.Junction(!junction.conjunctive(), each(junction.operands(), Trees::negate));
    }
    return condition.equals(Scalar.Literal.TRUE)
        ? Scalar.Literal.FALSE
        : condition.equals(Scalar.Literal.FALSE) ? Scalar.Literal.TRUE : new Scalar.Not(condition);
  }

  /**
   * The conjuncts of a filter, with those that all sides of an {@code OR} share taken out of it.
   */
  static List<Scalar> conjuncts(Scalar condition) {
    List<Scalar> all = new ArrayList<>();
    for (Scalar part : Algebra.parts(true, condition)) {
      List<Scalar> sides = Algebra.parts(false, part);
      if (part instanceof Scalar.Not not
          && !(negate(not.operand()) instanceof Scalar.Not again && again.equals(not))) {
        all.addAll(conjuncts(negate(not.operand())));
      } else if (part instanceof Scalar.Comparison test
          && test.right().equals(Scalar.Literal.TRUE)
          && (test.comparator() == Scalar.Comparator.NOT_DISTINCT
              || test.comparator() == Scalar.Comparator.EQUAL)) {
        all.addAll(conjuncts(test.left()));
      } else if (part instanceof Scalar.Comparison test
          && test.comparator() == Scalar.Comparator.EQUAL
          && test.left().equals(test.right())) {
        all.add(notNull(test.left()));
      } else if (sides.size() > 1) {
        List<List<Scalar>> cases = each(sides, Trees::conjuncts);
        List<Scalar> shared =
            those(cases.get(0), c -> cases.stream().allMatch(side -> side.contains(c)));
        all.addAll(shared);
        all.addAll(
            Algebra.parts(
                true,
                Algebra.or(
                    each(cases, side -> Algebra.and(those(side, c -> !shared.contains(c)))))));
      } else {
        all.add(part);
      }
    }
    return all;
  }

  static Plan filter(Plan input, Collection<Scalar> conditions) {
    return Algebra.filter(input, Algebra.and(conditions));
  }

  /** A new column for a value, named after the first column that it reads. */
  static Binding bind(Scalar value) {
    return Binding.of(
        Algebra.reads(value).stream().map(Column::name).findFirst().orElse(Identifier.of("c")),
        value);
  }

  static Plan project(Plan input, List<Scalar> values) {
    return new Plan.Project(input, each(values, Trees::bind));
  }

  static Plan join(Plan left, Plan right) {
    return left.equals(Plan.Values.ONE_ROW)
        ? right
        : new Plan.Join(Plan.JoinKind.INNER, left, right, Scalar.Literal.TRUE);
  }

  /** Changes the largest parts of a scalar that pass a test, in its subqueries too. */
  static Scalar replace(
      Scalar scalar, java.util.function.Predicate<Scalar> test, UnaryOperator<Scalar> change) {
    return test.test(scalar)
        ? change.apply(scalar)
        : scalar.map(part -> replace(part, test, change), plan -> replace(plan, test, change));
  }

  static Plan replace(
      Plan plan, java.util.function.Predicate<Scalar> test, UnaryOperator<Scalar> change) {
    return plan.map(input -> replace(input, test, change), scalar -> replace(scalar, test, change));
  }

  /** Whether a scalar reads some of these columns, and no other. */
  static boolean over(Scalar scalar, Collection<Column> columns) {
    Set<Column> read = Algebra.reads(scalar);
    return !read.isEmpty() && columns.containsAll(read);
  }

  /** The largest parts of some scalars that read only these columns. */
  static List<Scalar> pieces(Collection<Scalar> scalars, Collection<Column> columns) {
    Set<Scalar> found = new LinkedHashSet<>();
    scalars.forEach(
        scalar ->
            replace(
                scalar,
                part ->
                    over(part, columns) && !(part instanceof Scalar.Cast cast && cast.implicit()),
                part -> {
                  found.add(part);
                  return part;
                }));
    return List.copyOf(found);
  }

  /** The scans of a plan and its subqueries. */
  static List<Relation> scans(Plan plan) {
    List<Relation> scanned = new ArrayList<>();
    Algebra.walk(
        plan,
        node -> {
          if (node instanceof Plan.Scan scan) {
            scanned.add(scan.relation());
          }
        },
        unused -> {});
    return scanned;
  }
}
