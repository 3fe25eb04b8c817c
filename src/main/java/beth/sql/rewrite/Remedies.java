package beth.sql.rewrite;

import beth.nrc.Specification.Assumption;
import beth.sql.rewrite.encode.Translation;
import beth.sql.rewrite.plan.Attribute;
import beth.sql.rewrite.plan.Catalog;
import beth.sql.rewrite.plan.Constraint;
import beth.sql.rewrite.plan.Relation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** The constraints that a schema may have forgotten, which are worth trying on a refuted query. */
final class Remedies {
  private final Catalog catalog;
  private final List<List<Constraint>> offers = new ArrayList<>();

  private Remedies(Catalog catalog) {
    this.catalog = catalog;
  }

  /** The candidates, simplest first, and of those the ones on the query's own tables. */
  static List<Assumption> of(Translation translation) {
    Set<String> read = translation.task().specification().reachedFrom(translation.task().targets());
    Remedies remedies = new Remedies(translation.catalog());
    List<Relation> tables = new ArrayList<>(translation.catalog().tables());
    tables.sort(Comparator.comparing(table -> !read.contains(table.name().text())));
    tables.forEach(remedies::notNull);
    tables.forEach(remedies::foreignKeys);
    tables.forEach(remedies::keys);
    return remedies.offers.stream()
        .distinct()
        .sorted(Comparator.comparingInt(List::size))
        .map(translation::assumption)
        .toList();
  }

  private static List<Attribute> compared(Relation table) {
    return table.columns().stream().filter(column -> column.domain().isCompared()).toList();
  }

  private void notNull(Relation table) {
    compared(table).forEach(column -> offer(List.of(new Constraint.NotNull(table, column))));
    for (Constraint.ForeignKey key : catalog.on(table, Constraint.ForeignKey.class)) {
      offer(key.columns().stream().<Constraint>map(c -> new Constraint.NotNull(table, c)).toList());
    }
  }

  private void keys(Relation table) {
    for (Attribute column : compared(table)) {
      offer(List.of(new Constraint.Unique(table, List.of(column))));
    }
  }

  /** To a key whose columns are joined with this table's, or to a column that then becomes one. */
  private void foreignKeys(Relation table) {
    for (Relation parent : catalog.tables()) {
      List<Constraint.Unique> keys = new ArrayList<>(catalog.on(parent, Constraint.Unique.class));
      if (keys.isEmpty()) {
        compared(parent)
            .forEach(column -> keys.add(new Constraint.Unique(parent, List.of(column))));
      }
      for (Constraint.Unique key : parent == table ? List.<Constraint.Unique>of() : keys) {
        for (List<Attribute> columns : joinedWith(key.columns(), table)) {
          Constraint reference = new Constraint.ForeignKey(table, columns, parent, key.columns());
          offer(List.of(key, reference));
        }
      }
    }
  }

  /** The lists of a table's columns that meet those of a key. A composite key gets the first. */
  private static List<List<Attribute>> joinedWith(List<Attribute> key, Relation table) {
    List<List<Attribute>> matches = new ArrayList<>();
    for (Attribute part : key) {
      matches.add(
          table.columns().stream().filter(c -> c.domain().root() == part.domain().root()).toList());
    }
    if (matches.stream().anyMatch(List::isEmpty)) {
      return List.of();
    }
    return key.size() == 1
        ? matches.get(0).stream().map(List::of).toList()
        : List.of(matches.stream().map(match -> match.get(0)).toList());
  }

  private void offer(List<Constraint> constraints) {
    List<Constraint> missing = new ArrayList<>(constraints);
    missing.removeAll(catalog.constraints());
    if (!missing.isEmpty()) {
      offers.add(missing);
    }
  }
}
