package beth.sql.eval;

import beth.sql.Catalog;
import beth.sql.Column;
import beth.sql.Constraint;
import beth.sql.Datum;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A database under an evaluator, with the rows of the views that have been read so far. */
public final class Evaluation {
  private final SqlEvaluator evaluator;
  private final SqlDatabase database;
  private final Map<Relation, List<List<Datum>>> views = new HashMap<>();

  Evaluation(SqlEvaluator evaluator, SqlDatabase database) {
    this.evaluator = evaluator;
    this.database = database;
  }

  public SqlDatabase database() {
    return database;
  }

  /** The rows of a plan, in no particular order. */
  public List<List<Datum>> rows(Plan plan) {
    return evaluator.run(plan, this);
  }

  /** The rows of a table or a view. */
  public List<List<Datum>> rows(Relation relation) {
    Optional<Plan> definition = relation.definition();
    if (definition.isEmpty()) {
      return database.rows(relation);
    }
    List<List<Datum>> rows = views.get(relation);
    if (rows == null) {
      rows = Collections.unmodifiableList(rows(definition.get()));
      views.put(relation, rows);
    }
    return rows;
  }

  /** Whether the rows of every table fit their columns, and all constraints hold. */
  public boolean satisfies(Catalog catalog) {
    for (Relation table : database.tables().keySet()) {
      if (!rows(table).stream().allMatch(row -> fits(table, row))) {
        return false;
      }
    }
    return catalog.relations().stream()
        .filter(
            relation ->
                relation.definition().isPresent() || database.tables().containsKey(relation))
        .allMatch(relation -> catalog.constraints(relation).stream().allMatch(this::satisfies));
  }

  private boolean fits(Relation table, List<Datum> row) {
    for (int i = 0; i < table.columns().size(); i++) {
      Column column = table.columns().get(i);
      Scalar formula = table.generated().get(column);
      Datum value = formula == null ? row.get(i) : evaluator.value(formula, table, row);
      if (value instanceof Datum.Symbolic symbol) {
        // A generated value need not be known, if its column holds any.
        if (formula == null
            || Semantics.isArbitrary(symbol)
            || column.type().size() != SqlType.FREE) {
          throw new IndeterminateResult(Semantics.reason(symbol));
        } else if (!value.equals(row.get(i))) {
          return false;
        }
      } else if (!SqlValues.isWritable(value, column.type(), evaluator.semantics().dialect())) {
        throw new IndeterminateResult("Beth cannot write a value of the type " + column.type());
      } else if (!SqlValues.stored(value, column.type()).equals(Optional.of(row.get(i)))) {
        return false;
      }
    }
    return true;
  }

  /** Whether a constraint holds. */
  public boolean satisfies(Constraint constraint) {
    Relation relation = constraint.relation();
    List<List<Datum>> rows = rows(relation);
    Semantics semantics = evaluator.semantics();
    if (constraint instanceof Constraint.NotNull notNull) {
      int index = relation.columns().indexOf(notNull.column());
      return rows.stream().noneMatch(row -> Semantics.holds(semantics.isNull(row.get(index))));
    } else if (constraint instanceof Constraint.Check check) {
      return rows.stream()
          .noneMatch(
              row ->
                  Semantics.holds(
                      semantics.not(evaluator.value(check.condition(), relation, row))));
    } else if (constraint instanceof Constraint.Unique unique) {
      return isUnique(unique, rows);
    } else if (constraint instanceof Constraint.ForeignKey key) {
      return hasParents(key, rows);
    }
    throw new IllegalArgumentException("no meaning is given to " + constraint);
  }

  private boolean isUnique(Constraint.Unique unique, List<List<Datum>> rows) {
    RowGroups groups =
        new RowGroups(
            new DatumOrder(evaluator.semantics()),
            unique.keys().stream().map(Scalar::type).toList());
    int counted = 0;
    for (List<Datum> row : rows) {
      if (Semantics.holds(evaluator.value(unique.where(), unique.relation(), row))) {
        List<Datum> key = new ArrayList<>();
        for (Scalar part : unique.keys()) {
          key.add(evaluator.value(part, unique.relation(), row));
        }
        if (!(unique.nullsDistinct() && key.contains(Datum.Null.VALUE))) {
          groups.add(key, row);
          counted++;
        }
      }
    }
    return groups.groups().size() == counted;
  }

  private boolean hasParents(Constraint.ForeignKey key, List<List<Datum>> rows) {
    DatumOrder comparisons = new DatumOrder(evaluator.semantics());
    List<SqlType> types = PlanCompiler.types(key.referenced());
    List<List<Datum>> parents = project(key.parent(), key.referenced(), rows(key.parent()));
    return project(key.relation(), key.columns(), rows).stream()
        .allMatch(
            child ->
                child.contains(Datum.Null.VALUE)
                    || parents.contains(child)
                    || parents.stream().anyMatch(parent -> comparisons.same(child, parent, types)));
  }

  private static List<List<Datum>> project(
      Relation relation, List<Column> columns, List<List<Datum>> rows) {
    List<List<Datum>> projected = new ArrayList<>();
    for (List<Datum> row : rows) {
      List<Datum> cells = new ArrayList<>();
      for (Column column : columns) {
        cells.add(row.get(relation.columns().indexOf(column)));
      }
      projected.add(cells);
    }
    return projected;
  }
}
