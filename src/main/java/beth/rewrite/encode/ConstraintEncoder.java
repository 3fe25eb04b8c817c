package beth.rewrite.encode;

import static beth.rewrite.encode.Exprs.TRUE;
import static beth.rewrite.encode.Exprs.and;
import static beth.rewrite.encode.Exprs.atMost;
import static beth.rewrite.encode.Exprs.equal;
import static beth.rewrite.encode.Exprs.implies;
import static beth.rewrite.encode.Exprs.not;
import static beth.rewrite.encode.Exprs.number;
import static beth.rewrite.encode.Exprs.or;

import beth.nrc.Expr;
import beth.nrc.Value;
import beth.sql.Algebra;
import beth.sql.Catalog;
import beth.sql.Column;
import beth.sql.Constraint;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Routine;
import beth.sql.Scalar;
import beth.sql.SqlType;
import beth.sql.UnsupportedSql;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** What the types and the constraints say of the tables. Leaving any of it out is safe. */
final class ConstraintEncoder {
  private final Encoder encoder;
  private final Catalog catalog;
  private final Map<Object, Expr> known = new HashMap<>();

  ConstraintEncoder(Encoder encoder, Catalog catalog) {
    this.encoder = encoder;
    this.catalog = catalog;
  }

  /** Of some relations, in terms of them alone. */
  List<Expr> of(Set<Relation> relations, Set<Value> literals) {
    List<Expr> all = new ArrayList<>();
    for (Relation relation : relations) {
      if (relation.kind() == Relation.Kind.TABLE) {
        all.add(
            remembered(
                relation,
                () ->
                    everyRow(
                        relation,
                        row ->
                            Expr.And.of(
                                relation.columns().stream()
                                    .map(c -> domain(row.get(c)))
                                    .toList()))));
        relation
            .generated()
            .forEach(
                (column, value) ->
                    all.add(
                        remembered(
                            column,
                            () ->
                                everyRow(
                                    relation,
                                    row ->
                                        row.get(column)
                                            .same(
                                                encoder.converted(
                                                    encoder.scalar(value, row), column.type()))))));
        all.add(gaps(relation, literals));
      }
      for (Constraint constraint : catalog.constraints(relation)) {
        if (!(constraint instanceof Constraint.ForeignKey key)
            || relations.contains(key.parent())) {
          all.add(remembered(constraint, () -> formula(constraint)));
        }
      }
    }
    all.removeIf(TRUE::equals);
    return all;
  }

  Expr neverNull(Relation table) {
    return everyRow(
        table,
        row ->
            Expr.And.of(
                row.get(table.columns()).stream()
                    .filter(cell -> cell.sentinel() == null)
                    .map(cell -> not(equal(cell.key(), encoder.theory().sentinel(cell.type()))))
                    .toList()));
  }

  private Expr remembered(Object key, Supplier<Expr> formula) {
    return known.computeIfAbsent(
        key,
        unused -> {
          try {
            return formula.get();
          } catch (UnsupportedSql e) {
            return TRUE;
          }
        });
  }

  private List<BagTerm<Environment>> rows(Relation relation) {
    return encoder.plan(
        new Plan.Scan(relation, relation.columns()), Environment.of("constraints", "insertion"));
  }

  private Expr everyRow(Relation relation, Function<Environment, Expr> property) {
    return BagTerm.every(rows(relation), row -> property.apply(row.head()));
  }

  private Expr formula(Constraint constraint) {
    Relation relation = constraint.relation();
    if (constraint instanceof Constraint.Unique unique) {
      Function<BagTerm<Environment>, Expr> covered =
          row ->
              and(
                  encoder.condition(unique.where(), row.head()).yes(),
                  unique.nullsDistinct()
                      ? present(encoder.scalars(unique.keys(), row.head()))
                      : TRUE);
      return BagTerm.every(
          rows(relation),
          a ->
              BagTerm.every(
                  rows(relation),
                  b ->
                      implies(
                          and(
                              covered.apply(a),
                              encoder.condition(unique.where(), b.head()).yes(),
                              Cell.same(
                                  encoder.scalars(unique.keys(), a.head()),
                                  encoder.scalars(unique.keys(), b.head()))),
                          a.sameDerivation(b))));
    } else if (constraint instanceof Constraint.ForeignKey key) {
      return everyRow(
          relation,
          row ->
              implies(
                  present(row.get(key.columns())),
                  BagTerm.some(
                      rows(key.parent()),
                      parent ->
                          Expr.And.of(
                              IntStream.range(0, key.columns().size())
                                  .mapToObj(
                                      i ->
                                          encoder
                                              .comparisons()
                                              .compare(
                                                  Scalar.Comparator.EQUAL,
                                                  row.get(key.columns().get(i)).present(),
                                                  parent.head().get(key.referenced().get(i)))
                                              .yes())
                                  .toList()))));
    } else if (constraint instanceof Constraint.Check check) {
      boolean[] stable = {false};
      Algebra.walk(
          check.condition(),
          plan -> {},
          part ->
              stable[0] |=
                  part instanceof Scalar.Call call
                      && call.routine().volatility() == Routine.Volatility.STABLE);
      // Each row met such a check at its own moment.
      return stable[0]
          ? TRUE
          : everyRow(relation, row -> not(encoder.condition(check.condition(), row).no()));
    }
    // NOT NULL is part of how a table is encoded.
    return TRUE;
  }

  private static Expr present(List<Cell> cells) {
    return not(Expr.Or.of(cells.stream().map(Cell::isNull).toList()));
  }

  private static Expr domain(Cell cell) {
    int size =
        cell.type().kind() == SqlType.Kind.BOOLEAN
            ? 2
            : cell.type().kind() == SqlType.Kind.ENUM ? cell.type().labels().size() : 0;
    return size == 0
        ? TRUE
        : or(
            cell.isNull(),
            Expr.Or.of(
                IntStream.range(0, size).mapToObj(i -> equal(cell.key(), number(i))).toList()));
  }

  /** A decimal of fixed scale takes no value between two neighbours. */
  private Expr gaps(Relation table, Set<Value> literals) {
    TreeSet<BigDecimal> points = new TreeSet<>();
    literals.stream()
        .filter(literal -> !(literal instanceof Value.Text))
        .forEach(literal -> points.add(literal.decimal().stripTrailingZeros()));
    if (points.stream().allMatch(point -> point.scale() <= 0)) {
      points.removeIf(
          point ->
              table.columns().stream()
                  .noneMatch(
                      c -> c.type().kind() == SqlType.Kind.DECIMAL && c.type().scale() == 0));
    }
    return points.isEmpty()
        ? TRUE
        : everyRow(
            table,
            row -> {
              List<Expr> facts = new ArrayList<>();
              for (Column column : table.columns()) {
                int scale = column.type().scale();
                if (column.type().kind() != SqlType.Kind.DECIMAL || scale == SqlType.FREE) {
                  continue;
                }
                Cell cell = row.get(column);
                BigDecimal step = BigDecimal.ONE.movePointLeft(scale);
                points.stream()
                    .map(point -> point.setScale(scale, RoundingMode.FLOOR))
                    .distinct()
                    .filter(low -> !points.subSet(low, false, low.add(step), true).isEmpty())
                    .forEach(
                        low ->
                            facts.add(
                                or(
                                    cell.isNull(),
                                    atMost(cell.key(), number(low)),
                                    atMost(number(low.add(step)), cell.key()))));
              }
              return Expr.And.of(facts);
            });
  }
}
