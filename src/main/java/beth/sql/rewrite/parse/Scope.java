package beth.sql.rewrite.parse;

import beth.sql.rewrite.plan.Identifier;
import beth.sql.rewrite.plan.Plan;
import beth.sql.rewrite.plan.Scalar;
import beth.syntax.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The columns and WITH queries that names can stand for, innermost first. */
final class Scope {
  /**
   * A column of the FROM clause.
   *
   * @param table the name that may qualify it
   * @param bare whether it is seen without a qualifier, and by {@code *}
   */
  record Entry(Optional<Identifier> table, Identifier name, Scalar value, boolean bare) {
    boolean isIn(Identifier qualifier) {
      return table.filter(qualifier::matches).isPresent();
    }
  }

  private final @Nullable Scope outer;
  private final List<Entry> entries;
  private final Map<String, Plan> queries;
  private final Optional<Grouping> grouping;
  private int reads;

  private Scope(
      @Nullable Scope outer,
      List<Entry> entries,
      Map<String, Plan> queries,
      Optional<Grouping> grouping) {
    this.outer = outer;
    this.entries = entries;
    this.queries = queries;
    this.grouping = grouping;
  }

  static Scope empty() {
    return new Scope(null, List.of(), Map.of(), Optional.empty());
  }

  Scope withColumns(List<Entry> columns) {
    return new Scope(this, columns, Map.of(), Optional.empty());
  }

  Scope withQuery(Identifier name, Plan plan) {
    return new Scope(this, List.of(), Map.of(name.key(), plan), Optional.empty());
  }

  /** This scope as HAVING and the select list see it. */
  Scope grouped(Grouping by) {
    return new Scope(outer, entries, queries, Optional.of(by));
  }

  /** This scope, with names that count only where none of its own columns has them. */
  Scope orElse(List<Entry> aliases) {
    return new Scope(
        new Scope(outer, aliases, Map.of(), Optional.empty()), entries, queries, grouping);
  }

  Optional<Grouping> grouping() {
    return grouping;
  }

  /** How many names have been resolved to this scope's own columns. */
  int reads() {
    return reads;
  }

  Optional<Plan> query(Identifier name) {
    Plan plan = queries.get(name.key());
    return plan != null || outer == null ? Optional.ofNullable(plan) : outer.query(name);
  }

  /** The columns that {@code *} or {@code table.*} stands for. */
  List<Entry> all(Optional<Identifier> table) {
    return entries.stream().filter(e -> table.map(e::isIn).orElse(e.bare())).toList();
  }

  Scalar value(Entry entry, Phrase place) {
    reads++;
    return grouping.map(by -> by.column(entry.value(), place)).orElse(entry.value());
  }

  Scalar column(Optional<Identifier> table, Identifier name, Phrase place) {
    List<String> known = new ArrayList<>();
    for (Scope scope = this; scope != null; scope = scope.outer) {
      List<Entry> visible = scope.all(table);
      List<Entry> named = visible.stream().filter(e -> e.name().matches(name)).toList();
      if (named.size() > 1) {
        throw place.error("the column name '" + name.text() + "' is ambiguous");
      } else if (named.size() == 1) {
        return scope.value(named.get(0), place);
      }
      visible.forEach(entry -> known.add(entry.name().text()));
    }
    if (known.isEmpty() && table.isPresent()) {
      throw place.error("no table is called '" + table.get().text() + "' here");
    }
    throw place.error(
        "unknown column '" + name.text() + "'" + Spelling.suggestion(name.text(), known));
  }
}
