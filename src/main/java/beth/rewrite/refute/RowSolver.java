package beth.rewrite.refute;

import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlType;
import beth.sql.eval.SqlValues;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * Changes the cells of a row until it meets some conditions. A change to a cell stands unless it
 * breaks more conditions than it mends.
 */
final class RowSolver {
  private static final List<Integer> STRIDES = List.of(1, 1, 1, 7, 31, 365);

  private final DatabaseGenerator generator;
  private final Random random;
  private final DatabaseDraft draft;
  private final Relation relation;
  private final List<Datum> row;
  private final List<? extends @Nullable Column> columns;

  /**
   * A condition.
   *
   * @param cells the positions of the cells that it reads
   * @param check whether NULL meets it
   */
  record Goal(Scalar condition, List<Integer> cells, boolean check) {}

  /**
   * Prepares to change a row of a relation in place.
   *
   * @param columns the column of a table that each cell stands for; null where it must stay
   */
  RowSolver(
      DatabaseGenerator generator,
      DatabaseDraft draft,
      Relation relation,
      List<Datum> row,
      List<? extends @Nullable Column> columns) {
    this.generator = generator;
    this.random = generator.random();
    this.draft = draft;
    this.relation = relation;
    this.row = row;
    this.columns = columns;
  }

  /** Whether all goals are met, after at most so many tries for each that was not. */
  boolean solve(List<Goal> goals, int patience) {
    List<Goal> failing = failing(goals);
    for (int tries = patience * failing.size(); tries > 0 && !failing.isEmpty(); tries--) {
      Goal goal = generator.pick(failing);
      int cell = goal.cells().isEmpty() ? -1 : generator.pick(goal.cells());
      Column column = cell < 0 ? null : columns.get(cell);
      // A key has been made unique, so it is better that the other side changes.
      if (column != null
          && !(goal.cells().size() > 1 && generator.isKey(column) && random.nextInt(6) > 0)) {
        Datum before = row.set(cell, proposal(goal, cell, column));
        List<Goal> after =
            failing(goals.stream().filter(other -> other.cells().contains(cell)).toList());
        failing.stream().filter(other -> !other.cells().contains(cell)).forEach(after::add);
        if (after.size() <= failing.size() || random.nextInt(30) == 0) {
          failing = after;
        } else {
          row.set(cell, before);
        }
      }
    }
    return failing.isEmpty();
  }

  private List<Goal> failing(List<Goal> goals) {
    List<Goal> failing = new ArrayList<>();
    for (Goal goal : goals) {
      Datum value = draft.value(goal.condition(), relation, row);
      if (!value.equals(Datum.Bool.TRUE) && !(goal.check() && value.isNull())) {
        failing.add(goal);
      }
    }
    return failing;
  }

  private Datum proposal(Goal goal, int cell, Column column) {
    SqlType type = column.type();
    Datum current = row.get(cell);
    Datum drawn = draft.draw(column);
    int roll = random.nextInt(8);
    Optional<Datum> proposed = Optional.empty();
    if (goal.cells().size() > 1 && roll < 4) {
      int other =
          goal.cells()
              .get(
                  (goal.cells().indexOf(cell) + 1 + random.nextInt(goal.cells().size() - 1))
                      % goal.cells().size());
      proposed = SqlValues.stored(row.get(other), type).filter(value -> !value.isNull());
    } else if (roll == 4
        && current instanceof Datum.Text a
        && drawn instanceof Datum.Text b
        && type.isString()) {
      proposed = SqlValues.stored(new Datum.Text(a.value().strip() + b.value()), type);
    } else if (roll >= 4 && roll < 6 && current instanceof Datum.Exact) {
      proposed =
          NearbyValues.moved(current, type, (random.nextInt(13) - 6) * generator.pick(STRIDES));
    } else if (roll == 6 && goal.condition() instanceof Scalar.Comparison comparison) {
      proposed = root(comparison, cell, type);
    }
    return proposed.orElse(drawn);
  }

  /** Near where the sides of a comparison would meet, if they were linear in a cell. */
  private Optional<Datum> root(Scalar.Comparison comparison, int cell, SqlType type) {
    if (!(row.get(cell) instanceof Datum.Exact start)) {
      return Optional.empty();
    }
    BigDecimal step = BigDecimal.valueOf(1000);
    Optional<BigDecimal> here = gap(comparison);
    row.set(cell, new Datum.Exact(start.value().add(step)));
    Optional<BigDecimal> there = gap(comparison);
    row.set(cell, start);
    if (here.isEmpty() || there.isEmpty() || here.get().compareTo(there.get()) == 0) {
      return Optional.empty();
    }
    BigDecimal root =
        start
            .value()
            .add(
                here.get()
                    .multiply(step)
                    .divide(here.get().subtract(there.get()), 4, RoundingMode.HALF_UP));
    Optional<Datum> value =
        type.isExactNumber()
            ? NearbyValues.number(root, type)
            : SqlValues.stored(Datum.of(root.longValue()), type);
    int steps = comparison.comparator() == Scalar.Comparator.EQUAL ? 0 : random.nextInt(3) - 1;
    return value.flatMap(near -> NearbyValues.moved(near, type, steps));
  }

  private Optional<BigDecimal> gap(Scalar.Comparison comparison) {
    return draft.value(comparison.left(), relation, row) instanceof Datum.Exact left
            && draft.value(comparison.right(), relation, row) instanceof Datum.Exact right
        ? Optional.of(left.value().subtract(right.value()))
        : Optional.empty();
  }
}
