package beth.sql.rewrite.plan;

import beth.nrc.Expr.SetOperator;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A relational expression over bags. A subquery may read the columns of the plans around it. */
public sealed interface Plan {
  List<Attribute> columns();

  /** Whether the shape of the plan alone shows that no row occurs twice. */
  default boolean plainlyDistinct() {
    return !keys().isEmpty();
  }

  /** Some sets of columns on which no two rows agree, taking NULL as equal to NULL. */
  default List<List<Attribute>> keys() {
    return List.of();
  }

  /** The grouping that this plan only filters and projects, if there is one. */
  default Optional<Group> grouping() {
    if (this instanceof Restriction step) {
      return step.input().grouping();
    } else if (this instanceof Project step) {
      return step.input().grouping();
    }
    return this instanceof Group group ? Optional.of(group) : Optional.empty();
  }

  /** Whether a filter is among the projections and restrictions with which this plan ends. */
  default boolean filters() {
    return this instanceof Filter
        || (this instanceof Distinct distinct && distinct.input().filters())
        || (this instanceof Project project && project.input().filters());
  }

  /** The column that one of this plan's copies, as far back as filters and projections go. */
  default Attribute origin(Attribute column) {
    if (this instanceof Restriction step) {
      return step.input().origin(column);
    }
    return this instanceof Project step
            && step.bindings().get(columns().indexOf(column)).value() instanceof Scalar.Read read
            && step.input().columns().contains(read.column())
        ? step.input().origin(read.column())
        : column;
  }

  /** A step that passes on the columns of its input. */
  sealed interface Restriction extends Plan {
    Plan input();

    @Override
    default List<Attribute> columns() {
      return input().columns();
    }
  }

  /** The one row, with no columns, that a SELECT without FROM reads. */
  record Unit() implements Plan {
    @Override
    public List<Attribute> columns() {
      return List.of();
    }

    @Override
    public List<List<Attribute>> keys() {
      return List.of(List.of());
    }
  }

  /** A table or a view, with new columns in the order of its own. */
  record Scan(Relation relation, List<Attribute> columns, List<List<Attribute>> keys)
      implements Plan {}

  /** The rows for which a condition is true. */
  record Filter(Plan input, Predicate condition) implements Restriction {
    @Override
    public List<List<Attribute>> keys() {
      return input.keys();
    }
  }

  /** Each row once. */
  record Distinct(Plan input) implements Restriction {
    @Override
    public List<List<Attribute>> keys() {
      return List.of(columns());
    }
  }

  /** A new column, and what it holds. */
  record Binding(Attribute column, Scalar value) {
    public static Binding of(Identifier name, Scalar value) {
      return new Binding(new Attribute(name, value), value);
    }
  }

  /** One row of new columns for each row of the input. */
  record Project(Plan input, List<Binding> bindings) implements Plan {
    @Override
    public List<Attribute> columns() {
      return bindings.stream().map(Binding::column).toList();
    }

    @Override
    public List<List<Attribute>> keys() {
      List<Scalar> values = bindings.stream().map(Binding::value).toList();
      return input.keys().stream()
          .filter(key -> key.stream().allMatch(column -> values.contains(column.read())))
          .map(key -> key.stream().map(c -> columns().get(values.indexOf(c.read()))).toList())
          .toList();
    }
  }

  /** Which rows of a join are kept without a match. */
  enum JoinKind {
    INNER,
    LEFT,
    FULL
  }

  /** A join. The right side of an inner one may read the left. */
  record Join(JoinKind kind, Plan left, Plan right, Predicate on) implements Plan {
    @Override
    public List<Attribute> columns() {
      List<Attribute> columns = new ArrayList<>(left.columns());
      columns.addAll(right.columns());
      return columns;
    }
  }

  /** A set operation. With {@code all}, the left side of a difference is plainly distinct. */
  record Combine(SetOperator operator, boolean all, Plan left, Plan right, List<Attribute> columns)
      implements Plan {
    @Override
    public List<List<Attribute>> keys() {
      boolean distinct = !all || (operator != SetOperator.UNION && left.plainlyDistinct());
      return distinct ? List.of(columns) : List.of();
    }
  }

  /** The greatest or the least value in a group, or NULL if the group has only NULLs. */
  record Extremum(boolean greatest, Binding binding) {}

  /** One row for each group. With no keys, that is one row even if the input has none. */
  record Group(Plan input, List<Binding> by, List<Extremum> extrema) implements Plan {
    /** The keys, then the extrema. */
    public List<Binding> bindings() {
      List<Binding> bindings = new ArrayList<>(by);
      extrema.forEach(extremum -> bindings.add(extremum.binding()));
      return bindings;
    }

    @Override
    public List<Attribute> columns() {
      return bindings().stream().map(Binding::column).toList();
    }

    @Override
    public List<List<Attribute>> keys() {
      return List.of(columns().subList(0, by.size()));
    }
  }
}
