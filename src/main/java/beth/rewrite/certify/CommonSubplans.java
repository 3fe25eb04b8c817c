package beth.rewrite.certify;

import beth.sql.Algebra;
import beth.sql.Column;
import beth.sql.Identifier;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.Scalar;
import beth.sql.SqlType;
import beth.sql.WindowCall;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Replaces the parts that two plans have in common by tables of which nothing is known. What is
 * then equal for all contents of those tables is equal for the rows of the parts.
 */
final class CommonSubplans {
  private static final Column NAMELESS = new Column(Identifier.of("column"), SqlType.UNKNOWN, true);

  private final Set<Object> common;
  private final Map<List<Object>, Relation> tables = new HashMap<>();

  private CommonSubplans(Set<Object> common) {
    this.common = common;
  }

  /** The two plans without their common parts, if they have any. */
  static Optional<List<Plan>> removed(Plan first, Plan second) {
    Set<Object> common = parts(first);
    common.retainAll(parts(second));
    Object whole = shape(first, new HashMap<>());
    if (whole.equals(shape(second, new HashMap<>()))) {
      common.add(whole);
    }
    CommonSubplans both = new CommonSubplans(common);
    return common.isEmpty()
        ? Optional.empty()
        : Optional.of(
            List.of(both.replace(first, new HashMap<>()), both.replace(second, new HashMap<>())));
  }

  /** The shapes of the parts that read no outer column, have no order, and are worth replacing. */
  private static Set<Object> parts(Plan plan) {
    Set<Object> shapes = new HashSet<>();
    plan.inputs().forEach(input -> shapes.addAll(parts(input)));
    if ((plan.inputs().size() > 1 || plan instanceof Plan.Aggregate || plan instanceof Plan.Window)
        && isClosed(plan)) {
      shapes.add(shape(plan, new HashMap<>()));
    }
    return shapes;
  }

  private static boolean isClosed(Plan plan) {
    return Algebra.reads(new Scalar.Exists(plan)).isEmpty();
  }

  /** Two copies of a part in one query may break their ties differently, so each has its table. */
  private Plan replace(Plan plan, Map<Object, Integer> copies) {
    Object shape = shape(plan, new HashMap<>());
    if (!common.contains(shape) || !isClosed(plan)) {
      return plan.map(input -> replace(input, copies), scalar -> scalar);
    }
    Relation table =
        tables.computeIfAbsent(
            List.of(shape, copies.merge(shape, 1, Integer::sum)),
            unused ->
                Relation.table(
                    List.of(Identifier.of("common")),
                    plan.columns().stream().map(Column::fresh).toList(),
                    Set.of(),
                    Map.of()));
    return new Plan.Scan(table, plan.columns());
  }

  /** All of a plan but the names of its columns, which are numbered as they come. */
  private static Object shape(Plan plan, Map<Column, Integer> numbers) {
    return List.of(
        plan.getClass(),
        plan.inputs().stream().map(input -> shape(input, numbers)).toList(),
        plan.scalars().stream().map(scalar -> shape(scalar, numbers)).toList(),
        shapes(plan.columns(), numbers),
        operator(plan, numbers));
  }

  private static List<Object> shapes(List<Column> columns, Map<Column, Integer> numbers) {
    return columns.stream().map(column -> shape(column.ref(), numbers)).toList();
  }

  private static Object shape(Scalar scalar, Map<Column, Integer> numbers) {
    if (scalar instanceof Scalar.Ref ref) {
      return List.of(numbers.computeIfAbsent(ref.column(), unused -> numbers.size()), ref.type());
    } else if (scalar instanceof Scalar.Unread) {
      return new Object();
    }
    return List.of(
        scalar.map(unused -> Scalar.Literal.TRUE, unused -> Plan.Values.ONE_ROW),
        scalar instanceof Scalar.Nested nested ? shape(nested.plan(), numbers) : "",
        scalar.operands().stream().map(operand -> shape(operand, numbers)).toList());
  }

  /** What a node has besides its inputs, its scalars and its columns. */
  private static Object operator(Plan plan, Map<Column, Integer> numbers) {
    if (plan instanceof Plan.Scan scan) {
      // A view may call a volatile function, and then it is not even like itself.
      return List.of(
          scan.relation(), scan.relation().definition().map(view -> shape(view, new HashMap<>())));
    } else if (plan instanceof Plan.Aggregate groups) {
      return List.of(
          groups.sets().stream().map(set -> shapes(set, numbers)).toList(),
          groups.calls().stream()
              .map(call -> call.into(NAMELESS).map(unused -> Scalar.Literal.TRUE))
              .toList());
    } else if (plan instanceof Plan.Window window) {
      return window.calls().stream()
          .map(
              over ->
                  new WindowCall(
                          over.call().into(NAMELESS), over.partition(), over.order(), over.frame())
                      .map(unused -> Scalar.Literal.TRUE))
          .toList();
    } else if (plan instanceof Plan.SetOperation operation) {
      return List.of(operation.operator(), operation.all());
    } else if (plan instanceof Plan.Values values) {
      return values.rows().size();
    }
    return plan instanceof Plan.Project
        ? ""
        : plan.map(unused -> Plan.Values.ONE_ROW, unused -> Scalar.Literal.TRUE);
  }
}
