package beth.sql.script;

import beth.sql.Identifier;
import beth.sql.Scalar;
import beth.sql.SqlType;
import beth.sql.script.Declaration.Space;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Refuses SQL in which an operator of the user's may stand where a built-in one was read. */
final class UserOperators {
  /** All are declared under one name, since any of them may matter to any statement. */
  static final List<Identifier> PATH = List.of(Identifier.of("operators"), Identifier.of("all"));

  private static final Set<String> COMPARISONS = Set.of("=", "<>", "!=", "<", "<=", ">", ">=");
  private static final Map<String, String> WORDS =
      Map.of("like", "~~", "ilike", "~~*", "nullif", "=");

  private final List<SchemaObject.UserOperator> operators;

  UserOperators(History history, int time) {
    operators =
        history.findAll(Space.OPERATOR, PATH, time, time).stream()
            .map(found -> (SchemaObject.UserOperator) found.definition())
            .toList();
  }

  /** Checks one node. */
  void check(Scalar scalar) {
    for (SchemaObject.UserOperator operator : operators) {
      if (spells(scalar, operator.symbol()) && takes(operator, scalar.operands())) {
        throw Diagnostics.unsupported(
            operator.place(), "this operator, which may hide a built-in one,");
      }
    }
  }

  /** One comparison may be read as another, negated or mirrored, so they count as one. */
  private static boolean spells(Scalar scalar, String symbol) {
    if (scalar instanceof Scalar.Call call) {
      String name = call.routine().name();
      return WORDS.getOrDefault(name, name).equals(symbol.replaceFirst("^!(?=~~)", ""));
    }
    return scalar instanceof Scalar.Comparison && COMPARISONS.contains(symbol);
  }

  private static boolean takes(SchemaObject.UserOperator operator, List<Scalar> operands) {
    // A literal may take any type, so it is the other operands that choose the operator.
    List<Scalar> typed = operands.stream().filter(o -> !(o instanceof Scalar.Literal)).toList();
    return operator.operands().size() == operands.size()
        && (typed.isEmpty() ? operands : typed)
            .stream()
                .allMatch(operand -> operator.operands().stream().anyMatch(t -> fits(operand, t)));
  }

  private static boolean fits(Scalar operand, SqlType type) {
    if (operand instanceof Scalar.Cast cast && cast.implicit() && fits(cast.operand(), type)) {
      return true;
    }
    SqlType own = operand.type();
    return type.name().startsWith("any")
        || own.kind() == SqlType.Kind.UNKNOWN
        || (own.kind() == type.kind()
            && (own.kind() != SqlType.Kind.OTHER || own.name().equals(type.name())));
  }
}
