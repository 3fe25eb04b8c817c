package beth.undo;

import beth.sql.Algebra;
import beth.sql.Binding;
import beth.sql.Column;
import beth.sql.Datum;
import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Routine;
import beth.sql.Scalar;
import beth.sql.SqlType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Small constructors for the algebra. */
final class Plans {
  private Plans() {}

  static Scalar absent(SqlType type) {
    return new Scalar.Literal(Datum.Null.VALUE, type);
  }

  static boolean isAbsent(Scalar value) {
    return value instanceof Scalar.Literal literal && literal.value().isNull();
  }

  static Scalar text(String value, SqlType type) {
    return new Scalar.Literal(new Datum.Text(value), type);
  }

  static Scalar equal(Scalar left, Scalar right) {
    boolean alike =
        left.type().kind() == right.type().kind()
            || (left.type().isExactNumber() && right.type().isExactNumber());
    return new Scalar.Comparison(
        Scalar.Comparator.EQUAL, left, alike ? right : new Scalar.Cast(right, left.type(), true));
  }

  static Scalar present(Scalar value) {
    return new Scalar.Not(new Scalar.IsNull(value));
  }

  /** True where a condition is false or NULL. */
  static Scalar untrue(Scalar condition) {
    return condition.nullable()
        ? new Scalar.Comparison(Scalar.Comparator.DISTINCT, condition, Scalar.Literal.TRUE)
        : new Scalar.Not(condition);
  }

  static Scalar choice(Scalar condition, Scalar yes, Scalar no) {
    SqlType type = yes.type().equals(no.type()) ? yes.type() : Assignments.unsized(yes.type());
    return condition.equals(Scalar.Literal.TRUE)
        ? yes
        : new Scalar.Case(List.of(new Scalar.When(condition, yes)), no, type);
  }

  static Plan select(Plan from, Collection<Scalar> values) {
    return new Plan.Project(
        from, values.stream().map(value -> Binding.of(Identifier.of("value"), value)).toList());
  }

  /** The rows of all the parts, in the given columns. */
  static Plan union(List<Plan> parts, List<Column> columns) {
    if (parts.isEmpty()) {
      return new Plan.Project(
          new Plan.Filter(Plan.Values.ONE_ROW, Scalar.Literal.FALSE),
          columns.stream().map(column -> new Binding(column, absent(column.type()))).toList());
    } else if (parts.size() == 1) {
      Plan.Project only = (Plan.Project) parts.get(0);
      return new Plan.Project(
          only.input(),
          IntStream.range(0, columns.size())
              .mapToObj(i -> new Binding(columns.get(i), only.outputs().get(i).value()))
              .toList());
    }
    int last = parts.size() - 1;
    return new Plan.SetOperation(
        Plan.SetOperator.UNION,
        true,
        union(parts.subList(0, last), columns.stream().map(Column::fresh).toList()),
        parts.get(last),
        columns);
  }

  /** Whether a plan has one row for each of a table's. */
  static boolean isScan(Plan plan) {
    return plan instanceof Plan.Window window ? isScan(window.input()) : plan instanceof Plan.Scan;
  }

  static List<Scalar> refs(List<Column> columns) {
    return columns.stream().<Scalar>map(Column::ref).toList();
  }

  static Map<Column, Scalar> zip(List<Column> columns, List<Scalar> values) {
    Map<Column, Scalar> row = new HashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      row.put(columns.get(i), values.get(i));
    }
    return row;
  }

  /** Every scalar in a plan, at any depth. */
  static List<Scalar> parts(Plan plan) {
    List<Scalar> all = new ArrayList<>();
    Algebra.walk(plan, unused -> {}, all::add);
    return all;
  }

  static List<Scalar> parts(Scalar scalar) {
    List<Scalar> all = new ArrayList<>();
    Algebra.walk(scalar, unused -> {}, all::add);
    return all;
  }

  /** Whether it is a call whose result depends on the moment. */
  static boolean isUnstable(Scalar value) {
    return value instanceof Scalar.Call call
        && call.routine().volatility() == Routine.Volatility.STABLE;
  }

  static Relation view(String name, Plan plan) {
    List<Column> columns = plan.columns().stream().map(Column::fresh).toList();
    return Relation.view(PgNames.path(name), true, columns, plan);
  }
}
