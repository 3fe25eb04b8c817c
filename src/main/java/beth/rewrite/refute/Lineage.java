package beth.rewrite.refute;

import beth.sql.AggregateCall;
import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * All that some plans are made of, through any views, and which stored columns each value reads.
 */
final class Lineage {
  final List<Plan> nodes = new ArrayList<>();
  final List<Scalar> scalars = new ArrayList<>();
  final Set<Relation> tables = new LinkedHashSet<>();

  private final Set<Relation> views = new HashSet<>();
  private final Map<Column, List<Scalar>> definitions = new HashMap<>();
  private final Set<Column> stored = new HashSet<>();
  private final Set<Column> results = new HashSet<>();
  private final Set<Column> counts = new HashSet<>();
  private final Set<Column> compared = new LinkedHashSet<>();

  Lineage(List<Plan> plans) {
    for (Plan plan : plans) {
      compared.addAll(plan.columns());
      Algebra.walk(plan, this::note, scalars::add);
    }
  }

  /** Adds a table, with the formulas of its generated columns. */
  void add(Relation table) {
    if (tables.add(table)) {
      table.columns().stream()
          .filter(column -> !table.generated().containsKey(column))
          .forEach(stored::add);
      table.generated().forEach(this::define);
      table.generated().values().forEach(this::add);
    }
  }

  void add(Scalar scalar) {
    Algebra.walk(scalar, this::note, scalars::add);
  }

  private void note(Plan node) {
    nodes.add(node);
    if (node instanceof Plan.Scan scan) {
      Relation relation = scan.relation();
      Optional<Plan> definition = relation.definition();
      if (definition.isEmpty()) {
        add(relation);
      } else if (views.add(relation)) {
        Algebra.walk(definition.get(), this::note, scalars::add);
      }
      define(scan.columns(), refs(definition.map(Plan::columns).orElse(relation.columns())));
    } else if (node instanceof Plan.Project project) {
      project.outputs().forEach(output -> define(output.column(), output.value()));
    } else if (node instanceof Plan.Aggregate aggregate) {
      aggregate.keys().forEach(key -> define(key.column(), key.value()));
      aggregate.calls().forEach(this::define);
    } else if (node instanceof Plan.Window window) {
      window.calls().forEach(call -> define(call.call()));
    } else if (node instanceof Plan.Values values) {
      values.rows().forEach(row -> define(values.columns(), row));
    } else if (node instanceof Plan.SetOperation || node instanceof Plan.Distinct) {
      for (Plan input : node.inputs()) {
        compared.addAll(input.columns());
        define(node.columns(), refs(input.columns()));
      }
    }
  }

  static List<Scalar> refs(List<Column> columns) {
    return columns.stream().<Scalar>map(Column::ref).toList();
  }

  private void define(AggregateCall call) {
    results.add(call.column());
    if (!call.function().matches("min|max|avg")) {
      counts.add(call.column());
    }
    if (!call.function().equals("count")) {
      call.arguments().forEach(argument -> define(call.column(), argument));
    }
  }

  private void define(List<Column> columns, List<Scalar> values) {
    for (int i = 0; i < columns.size(); i++) {
      define(columns.get(i), values.get(i));
    }
  }

  private void define(Column column, Scalar value) {
    if (!value.equals(column.ref())) {
      definitions.computeIfAbsent(column, unused -> new ArrayList<>()).add(value);
    }
  }

  /** A scalar, the scalars inside it, and in turn those that define the columns that they read. */
  List<Scalar> unfolded(Scalar scalar) {
    List<Scalar> all = new ArrayList<>(List.of(scalar));
    Set<Column> seen = new HashSet<>();
    for (int i = 0; i < all.size(); i++) {
      Scalar part = all.get(i);
      all.addAll(part.operands());
      if (part instanceof Scalar.Subquery subquery) {
        all.addAll(refs(subquery.plan().columns()));
      } else if (part instanceof Scalar.Ref ref && seen.add(ref.column())) {
        all.addAll(definitions.getOrDefault(ref.column(), List.of()));
      }
    }
    return all;
  }

  /** The columns of tables whose values flow into a scalar. */
  Set<Column> sources(Scalar scalar) {
    Set<Column> found = new LinkedHashSet<>();
    for (Scalar part : unfolded(scalar)) {
      if (part instanceof Scalar.Ref ref && stored.contains(ref.column())) {
        found.add(ref.column());
      }
    }
    return found;
  }

  /** A scalar as an expression over the columns of tables, if it is one. */
  Optional<Scalar> overTables(Scalar scalar) {
    boolean plain =
        unfolded(scalar).stream()
            .allMatch(
                part ->
                    part instanceof Scalar.Ref ref
                        ? stored.contains(ref.column())
                            || (!results.contains(ref.column())
                                && definitions.getOrDefault(ref.column(), List.of()).size() == 1)
                        : !(part instanceof Scalar.Nested || part instanceof Scalar.Unread));
    return plain ? Optional.of(inlined(scalar)) : Optional.empty();
  }

  private Scalar inlined(Scalar scalar) {
    return scalar instanceof Scalar.Ref ref && !stored.contains(ref.column())
        ? inlined(Objects.requireNonNull(definitions.get(ref.column())).get(0))
        : scalar.map(this::inlined, plan -> plan);
  }

  /** Whether a scalar may grow with the number of rows. */
  boolean counts(Scalar scalar) {
    return unfolded(scalar).stream()
        .anyMatch(part -> part instanceof Scalar.Ref ref && counts.contains(ref.column()));
  }

  /** The columns of tables that are summed, or folded in some other way. */
  Set<Column> aggregated() {
    return sources(new Scalar.Junction(true, refs(List.copyOf(results))));
  }

  /** The columns of tables by which rows are grouped. */
  Set<Column> grouped() {
    Set<Column> grouped = new HashSet<>();
    for (Plan node : nodes) {
      if (node instanceof Plan.Aggregate aggregate) {
        aggregate.keys().forEach(key -> grouped.addAll(sources(key.value())));
      }
    }
    return grouped;
  }

  /** The columns of tables on which a result may depend. */
  Set<Column> read() {
    Set<Column> mentioned = new LinkedHashSet<>(compared);
    for (Scalar scalar : scalars) {
      if (scalar instanceof Scalar.Ref ref) {
        mentioned.add(ref.column());
      }
    }
    return sources(new Scalar.Junction(true, refs(List.copyOf(mentioned))));
  }
}
