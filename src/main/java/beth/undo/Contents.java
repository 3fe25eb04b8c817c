package beth.undo;

import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Plan;
import beth.sql.PlanCopy;
import beth.sql.Relation;
import beth.sql.Scalar;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** The rows of a table, in terms of the tables at the start: the union of some branches. */
record Contents(List<Branch> branches) {
  static final Contents EMPTY = new Contents(List.of());

  /**
   * One row for each of a plan's.
   *
   * @param values by the number of the column
   * @param own whether these are rows that the table had at the start
   */
  record Branch(Plan from, Map<Integer, Scalar> values, boolean own) {
    Scalar value(int column) {
      return Objects.requireNonNull(values.get(column));
    }

    Branch with(Map<Integer, Scalar> changed) {
      Map<Integer, Scalar> all = new LinkedHashMap<>(values);
      all.putAll(changed);
      return new Branch(from, all, own);
    }

    Branch where(Scalar condition) {
      return new Branch(Algebra.filter(from, condition), values, own);
    }

    /** For each of some columns, the value of the table's column in its place. */
    Map<Column, Scalar> as(List<Column> columns, List<ColumnDef> declared) {
      Map<Column, Scalar> row = new HashMap<>();
      for (int i = 0; i < columns.size(); i++) {
        row.put(
            columns.get(i),
            values.getOrDefault(declared.get(i).id(), Plans.absent(columns.get(i).type())));
      }
      return row;
    }

    /** The same rows from a plan that shares no column with this one. */
    Branch fresh() {
      Plan.Project copy = (Plan.Project) PlanCopy.fresh(Plans.select(from, values.values()));
      Map<Integer, Scalar> all = new LinkedHashMap<>();
      values.keySet().forEach(id -> all.put(id, copy.outputs().get(all.size()).value()));
      return new Branch(copy.input(), all, own);
    }

    /** The row of a table from which each row is made, if there is one. */
    Optional<List<Column>> origin(Relation table) {
      return origin(from, table);
    }

    private static Optional<List<Column>> origin(Plan plan, Relation table) {
      if (plan instanceof Plan.Scan scan && scan.relation() == table) {
        return Optional.of(scan.columns());
      } else if (plan instanceof Plan.Filter || plan instanceof Plan.Window) {
        return origin(plan.inputs().get(0), table);
      } else if (plan instanceof Plan.Join join && join.kind() != Plan.JoinKind.FULL) {
        boolean inner = join.kind() == Plan.JoinKind.INNER;
        return origin(join.left(), table)
            .or(() -> inner ? origin(join.right(), table) : Optional.empty());
      }
      return Optional.empty();
    }
  }

  Contents map(UnaryOperator<Branch> change) {
    return new Contents(branches.stream().map(change).toList());
  }

  Plan plan(List<ColumnDef> columns) {
    return Plans.union(
        branches.stream()
            .map(Branch::fresh)
            .map(b -> Plans.select(b.from(), columns.stream().map(c -> b.value(c.id())).toList()))
            .toList(),
        columns.stream().map(c -> new Column(PgNames.last(c.name()), c.type(), true)).toList());
  }

  /** Whether there is one row for each that the table had at the start, and no other. */
  boolean hasOwnRows() {
    return branches.size() == 1 && branches.get(0).own() && Plans.isScan(branches.get(0).from());
  }

  /** Whether a column, in the table's own rows, is the old table's column at some position. */
  boolean keeps(int column, Relation old, int position) {
    return branches.stream()
        .filter(Branch::own)
        .allMatch(
            branch ->
                branch.value(column) instanceof Scalar.Ref ref
                    && branch.origin(old).orElseThrow().get(position).equals(ref.column()));
  }
}
