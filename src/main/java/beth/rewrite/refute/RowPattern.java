package beth.rewrite.refute;

import beth.sql.AggregateCall;
import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One way for a plan to get a row: a row for each of some scans, and the conditions that these must
 * meet together. Random rows would rarely pass several joins and filters. Where there is a choice,
 * as under {@code OR} or an outer join, it is made at random.
 */
final class RowPattern {
  private static final int MOST_SCANS = 24;

  private final DatabaseGenerator generator;
  private final Random random;
  private final List<Plan.Scan> scans = new ArrayList<>();
  private final List<Column> columns = new ArrayList<>();
  private final Map<Column, Scalar> definitions = new HashMap<>();
  private final List<RowSolver.Goal> goals = new ArrayList<>();
  private final List<RowSolver.Goal> checks = new ArrayList<>();
  private final Relation joined;

  RowPattern(Plan plan, DatabaseGenerator generator) {
    this.generator = generator;
    this.random = generator.random();
    add(plan);
    joined = Relation.table(List.of(Identifier.of("pattern")), columns, Set.of(), Map.of());
  }

  private void add(Plan plan) {
    if (plan instanceof Plan.Scan scan) {
      Optional<Plan> definition = scan.relation().definition();
      if (definition.isPresent()) {
        add(definition.get());
        define(scan.columns(), Lineage.refs(definition.get().columns()));
      } else if (scans.size() < MOST_SCANS) {
        List<Column> own = scan.columns().stream().map(Column::fresh).toList();
        scans.add(new Plan.Scan(scan.relation(), own));
        int start = columns.size();
        define(scan.relation().columns(), Lineage.refs(own));
        for (RowSolver.Goal check : generator.shape(scan.relation()).checks()) {
          checks.add(
              new RowSolver.Goal(
                  Algebra.substitute(check.condition(), definitions),
                  check.cells().stream().map(cell -> start + cell).toList(),
                  true));
        }
        columns.addAll(own);
        define(scan.columns(), Lineage.refs(own));
        scan.relation()
            .generated()
            .forEach(
                (column, formula) ->
                    define(scan.columns().get(scan.relation().columns().indexOf(column)), formula));
      }
    } else if (plan instanceof Plan.Values values && !values.rows().isEmpty()) {
      define(values.columns(), values.rows().get(random.nextInt(values.rows().size())));
    } else if (plan instanceof Plan.SetOperation operation) {
      Plan first = operation.inputs().get(random.nextInt(3) / 2);
      add(first);
      define(operation.columns(), Lineage.refs(first.columns()));
      if (random.nextBoolean()) {
        Plan second = first == operation.left() ? operation.right() : operation.left();
        add(second);
        for (int i = 0; i < second.columns().size(); i++) {
          require(
              new Scalar.Comparison(
                  Scalar.Comparator.NOT_DISTINCT,
                  operation.columns().get(i).ref(),
                  second.columns().get(i).ref()));
        }
      }
    } else if (plan instanceof Plan.Join join
        && join.kind() != Plan.JoinKind.INNER
        && random.nextInt(3) == 0) {
      Plan kept =
          join.kind() == Plan.JoinKind.FULL && random.nextBoolean() ? join.right() : join.left();
      join.columns()
          .forEach(c -> definitions.put(c, new Scalar.Literal(Datum.Null.VALUE, c.type())));
      add(kept);
    } else {
      plan.inputs().forEach(this::add);
      addOwn(plan);
    }
  }

  private void addOwn(Plan plan) {
    if (plan instanceof Plan.Filter || plan instanceof Plan.Join) {
      plan.scalars().forEach(this::require);
    } else if (plan instanceof Plan.Project project) {
      project.outputs().forEach(output -> define(output.column(), output.value()));
    } else if (plan instanceof Plan.Aggregate aggregate) {
      aggregate.keys().forEach(key -> define(key.column(), key.value()));
      for (AggregateCall call : aggregate.calls()) {
        if (random.nextInt(3) > 0) {
          require(call.filter());
        }
        // These give back the value of a group's only row.
        if (call.function().matches("sum|min|max|avg|bool_and|bool_or")
            && call.arguments().size() == 1) {
          define(
              call.column(), new Scalar.Cast(call.arguments().get(0), call.column().type(), true));
        } else {
          call.arguments().forEach(this::resolve);
        }
      }
    }
  }

  private void define(List<Column> defined, List<Scalar> values) {
    for (int i = 0; i < defined.size(); i++) {
      define(defined.get(i), values.get(i));
    }
  }

  private void define(Column column, Scalar value) {
    definitions.put(column, resolve(value));
  }

  /** A scalar over the cells of the pattern, which gains the rows of its subqueries. */
  private Scalar resolve(Scalar scalar) {
    if (scalar instanceof Scalar.Ref ref) {
      return definitions.getOrDefault(ref.column(), ref);
    } else if (scalar instanceof Scalar.Nested nested) {
      add(nested.plan());
      return scalar instanceof Scalar.Any any
          ? resolve(any.test())
          : scalar instanceof Scalar.Exists
              ? Scalar.Literal.TRUE
              : resolve(nested.plan().columns().get(0).ref());
    } else if (scalar instanceof Scalar.Case choice && random.nextBoolean()) {
      require(choice.branches().get(random.nextInt(choice.branches().size())).condition());
    }
    return scalar.map(this::resolve, plan -> plan);
  }

  private void require(Scalar condition) {
    if (condition instanceof Scalar.Junction junction) {
      List<Scalar> parts = junction.operands();
      (junction.conjunctive() ? parts : List.of(parts.get(random.nextInt(parts.size()))))
          .forEach(this::require);
    } else if (condition instanceof Scalar.Not not && not.operand() instanceof Scalar.Nested) {
      if (random.nextInt(3) == 0) {
        require(not.operand());
      }
    } else {
      Scalar resolved = resolve(condition);
      List<Integer> cells = Algebra.reads(resolved).stream().map(columns::indexOf).toList();
      if (!cells.isEmpty() && !cells.contains(-1)) {
        goals.add(new RowSolver.Goal(resolved, cells, false));
      }
    }
  }

  /** Adds rows that meet the conditions, or nearly all. Rows that are there may take part. */
  void plant(DatabaseDraft draft) {
    List<Datum> row = new ArrayList<>();
    List<@Nullable Column> open = new ArrayList<>();
    int fresh = random.nextInt(Math.max(1, scans.size()));
    for (int i = 0; i < scans.size(); i++) {
      Relation table = scans.get(i).relation();
      List<List<Datum>> present = draft.rows(table);
      boolean reused = i != fresh && !present.isEmpty() && random.nextBoolean();
      row.addAll(reused ? present.get(random.nextInt(present.size())) : draft.newRow(table));
      table.columns().forEach(column -> open.add(reused ? null : column));
    }
    List<RowSolver.Goal> wanted = new ArrayList<>(goals);
    if (!wanted.isEmpty() && random.nextInt(4) == 0) {
      wanted.remove(random.nextInt(wanted.size()));
    }
    wanted.addAll(checks);
    new RowSolver(generator, draft, joined, row, open).solve(wanted, 12 << random.nextInt(4));
    int start = 0;
    for (Plan.Scan scan : scans) {
      int end = start + scan.columns().size();
      if (start == end || open.get(start) != null) {
        draft.add(scan.relation(), row.subList(start, end));
      }
      start = end;
    }
  }
}
