package beth.rewrite.refute;

import beth.sql.Catalog;
import beth.sql.Column;
import beth.sql.Constraint;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The constraints that a schema may have forgotten. */
final class ForgottenConstraints {
  private final Catalog catalog;
  private final Set<Column> read;
  private final Set<Column> repeated;
  private final Set<List<Column>> joined = new HashSet<>();
  private final Set<List<Constraint>> offers = new LinkedHashSet<>();

  private ForgottenConstraints(Catalog catalog, Lineage lineage) {
    this.catalog = catalog;
    this.read = lineage.read();
    // Nobody would sum a key, or group by it the rows that are summed.
    this.repeated = lineage.aggregated();
    for (Relation table : lineage.tables) {
      if (!Collections.disjoint(table.columns(), repeated) || lineage.tables.size() == 1) {
        table.columns().stream().filter(lineage.grouped()::contains).forEach(repeated::add);
      }
    }
    for (Scalar scalar : lineage.scalars) {
      if (scalar instanceof Scalar.Comparison comparison) {
        for (Column left : lineage.sources(comparison.left())) {
          for (Column right : lineage.sources(comparison.right())) {
            joined.addAll(List.of(List.of(left, right), List.of(right, left)));
          }
        }
      }
    }
  }

  /** Each offer is one constraint or a few that belong together. The simplest come first. */
  static List<List<Constraint>> of(Catalog catalog, Lineage lineage) {
    ForgottenConstraints found = new ForgottenConstraints(catalog, lineage);
    lineage.tables.forEach(found::notNull);
    for (Relation table : lineage.tables) {
      lineage.tables.stream()
          .filter(parent -> parent != table)
          .forEach(parent -> found.foreignKeys(table, parent));
    }
    lineage.tables.forEach(
        table -> found.possibleKeys(table).forEach(key -> found.offer(List.of(key))));
    return found.offers.stream().sorted(Comparator.comparingInt(List::size)).toList();
  }

  private List<Column> columns(Relation table) {
    return table.columns().stream()
        .filter(c -> read.contains(c) && c.type().kind() != SqlType.Kind.INCOMPARABLE)
        .toList();
  }

  private List<Constraint.Unique> possibleKeys(Relation table) {
    return columns(table).stream()
        .filter(c -> !repeated.contains(c))
        .map(c -> Constraint.Unique.of(table, List.of(c)))
        .toList();
  }

  private void notNull(Relation table) {
    columns(table).forEach(column -> offer(List.of(new Constraint.NotNull(table, column))));
    for (Constraint.ForeignKey key : catalog.constraints(table, Constraint.ForeignKey.class)) {
      offer(key.columns().stream().<Constraint>map(c -> new Constraint.NotNull(table, c)).toList());
    }
  }

  /** To a key whose columns are joined with this table's, or to a column that then becomes one. */
  private void foreignKeys(Relation table, Relation parent) {
    List<Constraint.Unique> keys =
        new ArrayList<>(catalog.constraints(parent, Constraint.Unique.class));
    if (keys.isEmpty()) {
      keys.addAll(possibleKeys(parent));
    }
    for (Constraint.Unique key : keys) {
      List<Column> referenced = key.columns().orElse(List.of());
      List<List<Column>> partners =
          referenced.stream()
              .map(
                  part ->
                      table.columns().stream()
                          .filter(
                              c ->
                                  joined.contains(List.of(c, part))
                                      && NearbyValues.alike(c.type(), part.type()))
                          .toList())
              .toList();
      if (!partners.isEmpty() && partners.stream().noneMatch(List::isEmpty)) {
        for (Column first : partners.get(0)) {
          List<Column> columns =
              Stream.concat(
                      Stream.of(first), partners.stream().skip(1).map(others -> others.get(0)))
                  .toList();
          offer(List.of(key, new Constraint.ForeignKey(table, columns, parent, referenced)));
        }
      }
    }
  }

  private void offer(List<Constraint> constraints) {
    List<Constraint> missing =
        constraints.stream().filter(c -> !catalog.constraints(c.relation()).contains(c)).toList();
    if (!missing.isEmpty()) {
      offers.add(missing);
    }
  }
}
