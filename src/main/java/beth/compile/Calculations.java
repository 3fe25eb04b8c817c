package beth.compile;

import beth.logic.Compounds;
import beth.logic.Operation;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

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
  private final boolean nulls;

  /** Calculations whose arguments may be null, in rows that a test will drop, or never are. */
  Calculations(Encoding encoding, boolean nulls) {
    this.dialect = encoding.dialect();
    this.encoding = encoding;
    this.number = dialect.atomType(AtomType.NUMBER);
    this.nulls = nulls;
  }

  /** An operation on SQL values of the given types. */
  String of(Operation operation, List<String> arguments, List<Type> types) {
    Optional<String> builtin = Builtins.sql(operation, arguments, encoding);
    if (builtin.isPresent()) {
      return builtin.get();
    }
    List<Expr> holes = new ArrayList<>();
    types.forEach(type -> holes.add(new Expr.Name(arguments.get(holes.size()), type)));
    String value = sql(Compounds.written(operation, holes));
    boolean failsOnNull = dialect == Dialect.SPARK || operation instanceof Operation.Call;
    return nulls && failsOnNull && !arguments.isEmpty()
        ? "CASE WHEN %s IS NOT NULL THEN %s END"
            .formatted(String.join(" IS NOT NULL AND ", arguments), value)
        : value;
  }

  private String sql(Expr expr) {
    if (expr instanceof Expr.Name hole) {
      return hole.name();
    } else if (expr instanceof Expr.Literal literal) {
      return encoding.literal(literal.value(), literal.type(), false);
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
    if (encoding.storage() == Storage.CODED) {
      return NumberCode.calculate(e.operator(), left, right);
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
              ? unless("round(%s, %s) <> %1$s".formatted(exact, Encoding.PLACES), exact)
              : exact);
    }
    String exact = units(left) + " * " + units(right);
    String count = "try_cast(%s / %sBD AS DECIMAL(%s, 0))".formatted(exact, UNITS, Encoding.DIGITS);
    String value = count + " * 0." + "0".repeat(Encoding.PLACES - 1) + "1";
    return checked(mayNeedPlaces ? unless(exact + " % " + UNITS + " <> 0", value) : value);
  }

  private String units(String value) {
    return "CAST(CAST(%s AS %s) * %sBD AS DECIMAL(38, 0))".formatted(value, number, UNITS);
  }

  private String unless(String condition, String value) {
    return "CASE WHEN %s THEN %s ELSE %s END".formatted(condition, failure(), value);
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
