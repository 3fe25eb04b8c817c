package beth.compile;

import beth.logic.Compounds;
import beth.logic.Operation;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import java.util.ArrayList;
import java.util.List;

/**
 * Arithmetic and calls in SQL. A result that its type cannot hold exactly is an error of the query,
 * whatever the engine's settings: nothing wraps around, is rounded or becomes null.
 */
final class Calculations {
  /** An exact product repeats its operands, so the text of nested ones grows fast. */
  private static final int LONGEST = 1_000_000;

  /** How many of the least units of a {@code Number} make one. */
  private static final String UNITS = "1" + "0".repeat(Encoding.PLACES);

  private final Dialect dialect;
  private final Encoding encoding;
  private final String number;

  Calculations(Dialect dialect) {
    this.dialect = dialect;
    this.encoding = new Encoding(dialect);
    this.number = dialect.atomType(AtomType.NUMBER);
  }

  /** An operation on SQL values of the given types. */
  String of(Operation operation, List<String> arguments, List<Type> types) {
    List<Expr> holes = new ArrayList<>();
    types.forEach(type -> holes.add(new Expr.Name(arguments.get(holes.size()), type)));
    return sql(Compounds.written(operation, holes));
  }

  private String sql(Expr expr) {
    if (expr instanceof Expr.Name hole) {
      return hole.name();
    } else if (expr instanceof Expr.Literal literal) {
      return encoding.literal(literal.value(), false);
    } else if (expr instanceof Expr.Apply call) {
      List<String> arguments = call.arguments().stream().map(this::sql).toList();
      return dialect.identifier(call.function().name()) + "(" + String.join(", ", arguments) + ")";
    }
    Expr.Arithmetic e = (Expr.Arithmetic) expr;
    String left = sql(e.left());
    String right = sql(e.right());
    if (left.length() + right.length() > LONGEST) {
      throw new LimitExceeded(
          "the SQL for a calculation passes the limit of " + LONGEST + " characters");
    }
    boolean whole = e.type() == AtomType.INT;
    return switch (e.operator()) {
      case PLUS -> whole ? integer(left, "+", "add", right) : checked(left + " + " + right);
      case MINUS -> whole ? integer(left, "-", "subtract", right) : checked(left + " - " + right);
      case TIMES ->
          whole
              ? integer(left, "*", "multiply", right)
              : product(left, right, e.left().type() == e.right().type());
    };
  }

  private String integer(String left, String operator, String verb, String right) {
    return dialect == Dialect.DUCKDB
        ? "(%s %s %s)".formatted(left, operator, right)
        : orFail("try_%s(%s, %s)".formatted(verb, left, right));
  }

  /** A number that has no more places than its type, and may be too large for it. */
  private String checked(String value) {
    return dialect == Dialect.DUCKDB
        ? "CAST(%s AS %s)".formatted(value, number)
        : orFail("try_cast(%s AS %s)".formatted(value, number));
  }

  /** Spark rounds a wide product unless its factors are whole, so there they count least units. */
  private String product(String left, String right, boolean mayNeedPlaces) {
    if (dialect == Dialect.DUCKDB) {
      String exact = "CAST(%s AS %s) * %s".formatted(left, number, right);
      return checked(
          mayNeedPlaces
              ? onlyIf("round(%s, %s) = %1$s".formatted(exact, Encoding.PLACES), exact)
              : exact);
    }
    String exact = units(left) + " * " + units(right);
    String count = "try_cast(%s / %sBD AS DECIMAL(%s, 0))".formatted(exact, UNITS, Encoding.DIGITS);
    String value = count + " * 0." + "0".repeat(Encoding.PLACES - 1) + "1";
    return checked(mayNeedPlaces ? onlyIf(exact + " % " + UNITS + " = 0", value) : value);
  }

  private String units(String value) {
    return "CAST(CAST(%s AS %s) * %sBD AS DECIMAL(38, 0))".formatted(value, number, UNITS);
  }

  private String onlyIf(String condition, String value) {
    return "CASE WHEN %s THEN %s ELSE %s END".formatted(condition, value, failure());
  }

  private String orFail(String value) {
    return "coalesce(" + value + ", " + failure() + ")";
  }

  private String failure() {
    return (dialect == Dialect.DUCKDB ? "error(" : "raise_error(")
        + dialect.string(Encoding.OVERFLOW)
        + ")";
  }
}
