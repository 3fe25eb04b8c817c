package beth.rewrite.refute;

import beth.sql.Catalog;
import beth.sql.Column;
import beth.sql.Constraint;
import beth.sql.Datum;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Routine;
import beth.sql.Scalar;
import beth.sql.SqlType;
import beth.sql.eval.IndeterminateResult;
import beth.sql.eval.SqlEvaluator;
import beth.sql.eval.SqlValues;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The values from which the cells of a sample are drawn. Columns that are compared with each other
 * form a class, whose pool holds the neighbours of every constant that one of them meets.
 */
final class ValuePools {
  private static final int MOST_ROWS = 2000;
  private static final int MOST_COMBINED = 4;

  private final Lineage lineage;
  private final Random random;
  private final Map<Column, List<Column>> classes = new HashMap<>();
  private final Map<Column, Set<Scalar.Literal>> constants = new HashMap<>();
  private final Map<Column, List<Datum>> pools = new HashMap<>();
  private final Map<SqlType, List<Datum>> specials = new HashMap<>();
  private final Map<Datum.Symbolic, Scalar.Literal> parameters = new LinkedHashMap<>();
  private final Set<Integer> sizes = new TreeSet<>();

  ValuePools(Lineage lineage, Catalog catalog, Random random) {
    this.lineage = lineage;
    this.random = random;
    for (Relation table : lineage.tables) {
      for (Constraint.ForeignKey key : catalog.constraints(table, Constraint.ForeignKey.class)) {
        for (int i = 0; i < key.columns().size(); i++) {
          join(List.of(key.columns().get(i), key.referenced().get(i)));
        }
      }
    }
    for (Plan node : lineage.nodes) {
      if (node instanceof Plan.Sort sort && sort.cuts()) {
        size(sort.offset());
        size(sort.offset() + Math.min(sort.limit().orElse(0), MOST_ROWS + 1));
      } else if (node instanceof Plan.SetOperation) {
        node.columns().forEach(column -> join(lineage.sources(column.ref())));
      }
    }
  }

  /** Numbers of rows at which a limit or a threshold is reached. */
  List<Integer> sizes() {
    return List.copyOf(sizes);
  }

  private void size(long rows) {
    if (rows > 1 && rows <= MOST_ROWS) {
      sizes.add((int) rows);
    }
  }

  /** Whether a scalar is an input to the whole query, such as {@code $1} or the user's name. */
  private static boolean isParameter(Scalar scalar) {
    return scalar instanceof Scalar.Call call
        && call.routine().notation() == Routine.Notation.BARE
        && (!Character.isLetter(call.routine().name().charAt(0))
            || call.routine().name().endsWith("user"));
  }

  /** Gives each parameter a value like those of a column that it meets. */
  Map<Datum.Symbolic, Scalar.Literal> chooseParameters() {
    for (Scalar scalar : lineage.scalars) {
      for (Scalar part :
          scalar instanceof Scalar.Comparison ? lineage.unfolded(scalar) : List.of(scalar)) {
        if (isParameter(part)) {
          Datum value =
              lineage.sources(scalar).stream()
                  .filter(column -> NearbyValues.alike(column.type(), part.type()))
                  .findFirst()
                  .flatMap(column -> SqlValues.stored(draw(column), part.type()))
                  .orElse(SqlValues.nth(part.type(), random.nextInt(3)));
          parameters.putIfAbsent(
              SqlEvaluator.symbol(((Scalar.Call) part).routine()),
              new Scalar.Literal(value, part.type()));
        }
      }
    }
    return parameters;
  }

  /**
   * Adds the constants of every comparison and call, with the values that an evaluator gives them.
   */
  void collect(SqlEvaluator evaluator) {
    pools.clear();
    for (Scalar scalar : lineage.scalars) {
      boolean comparison = scalar instanceof Scalar.Comparison;
      if (comparison || scalar instanceof Scalar.Call) {
        List<Scalar.Literal> found = new ArrayList<>();
        for (Scalar part : lineage.unfolded(scalar)) {
          if (isConstant(part)) {
            value(part, evaluator).ifPresent(found::add);
          }
        }
        if (comparison && lineage.counts(scalar)) {
          found.forEach(
              n -> NearbyValues.amount(n.value(), n.type()).ifPresent(a -> size(a.longValue())));
        }
        Set<Column> columns = lineage.sources(scalar);
        if (comparison
            && scalar.operands().stream().allMatch(side -> lineage.sources(side).size() == 1)) {
          join(columns);
        }
        for (Column column : columns) {
          Set<Scalar.Literal> pool =
              constants.computeIfAbsent(column, unused -> new LinkedHashSet<>());
          pool.addAll(found);
          pool.addAll(combined(found.stream().distinct().toList(), column.type()));
        }
      }
    }
  }

  private boolean isConstant(Scalar scalar) {
    return !(scalar instanceof Scalar.Ref || scalar instanceof Scalar.Nested)
        && !(isParameter(scalar) && parameters.isEmpty())
        && scalar.operands().stream().allMatch(this::isConstant);
  }

  private Optional<Scalar.Literal> value(Scalar constant, SqlEvaluator evaluator) {
    try {
      return Optional.of(evaluator.value(constant))
          .filter(value -> !value.isNull())
          .map(value -> new Scalar.Literal(value, constant.type()));
    } catch (IndeterminateResult failed) {
      return Optional.empty();
    }
  }

  /** What may solve a condition of several constants, such as {@code x + 5 = 12}. */
  private static List<Scalar.Literal> combined(List<Scalar.Literal> found, SqlType type) {
    List<Scalar.Literal> all = new ArrayList<>();
    for (Scalar.Literal left : found.size() > MOST_COMBINED ? List.<Scalar.Literal>of() : found) {
      if (type.name().matches("jsonb?")
          && left.value() instanceof Datum.Text key
          && key.value().matches("\\w+")) {
        Stream.concat(
                Stream.of("1", "2"), found.stream().map(c -> SqlValues.show(c.value(), c.type())))
            .filter(member -> member.matches("\\w*"))
            .forEach(
                member ->
                    all.add(
                        new Scalar.Literal(
                            new Datum.Text("{\"" + key.value() + "\": \"" + member + "\"}"),
                            type)));
      }
      for (Scalar.Literal right : found) {
        BigDecimal a = NearbyValues.amount(left.value(), left.type()).orElse(BigDecimal.ZERO);
        BigDecimal b = NearbyValues.amount(right.value(), right.type()).orElse(BigDecimal.ZERO);
        if (!left.equals(right) && a.signum() * b.signum() != 0 && NearbyValues.isNumber(type)) {
          Stream.of(a.add(b), a.subtract(b), a.multiply(b), a.divide(b, 2, RoundingMode.DOWN))
              .forEach(n -> all.add(new Scalar.Literal(new Datum.Exact(n), SqlType.NUMERIC)));
        }
      }
    }
    return all;
  }

  private void join(Collection<Column> columns) {
    List<Column> all =
        columns.stream().flatMap(column -> peers(column).stream()).distinct().toList();
    all.forEach(column -> classes.put(column, all));
  }

  /** The class of a column. */
  List<Column> peers(Column column) {
    return classes.getOrDefault(column, List.of(column));
  }

  /** A value for a column, other than NULL. */
  Datum draw(Column column) {
    List<Datum> pool = pools.computeIfAbsent(column, this::pool);
    if (!pool.isEmpty() && random.nextInt(3) > 0) {
      return pool.get(random.nextInt(pool.size()));
    }
    List<Datum> special = specials.computeIfAbsent(column.type(), NearbyValues::special);
    return special.isEmpty() || random.nextInt(3) > 0
        ? SqlValues.nth(column.type(), random.nextInt(3))
        : special.get(random.nextInt(special.size()));
  }

  private List<Datum> pool(Column column) {
    return peers(column).stream()
        .flatMap(peer -> constants.getOrDefault(peer, Set.of()).stream())
        .flatMap(c -> NearbyValues.around(c.value(), c.type(), column.type()).stream())
        .toList();
  }
}
