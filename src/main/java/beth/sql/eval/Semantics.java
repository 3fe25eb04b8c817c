package beth.sql.eval;

import beth.sql.Datum;
import beth.sql.SqlDialect;
import beth.sql.SqlType;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/**
 * What an evaluation may take for granted, and what it does with the rest. A call that cannot be
 * computed is a symbol, which is equal to the same call on the same arguments. A value that its
 * arguments do not even fix is arbitrary, and equal to nothing.
 *
 * @param given the values of some symbols: settings, parameters and assumed conditions
 */
record Semantics(SqlDialect dialect, Mode mode, Map<Datum.Symbolic, Datum> given) {
  private static final String ARBITRARY = "?";

  /** How much is taken for granted. */
  enum Mode {
    /** Nothing about the server or the session. */
    CONSTANT,
    /** A usual locale, and dates in ISO style. */
    STRICT,
    /** Also some interpretation of every symbol. Nothing trusted uses this. */
    GUESSING
  }

  boolean postgres() {
    return dialect.meansPostgres();
  }

  boolean guessing() {
    return mode == Mode.GUESSING;
  }

  /** The value of a call that cannot be computed. Its name must tell its overloads apart. */
  Datum symbol(String function, List<Datum> arguments, SqlType type, boolean nullable) {
    for (Datum argument : arguments) {
      if (isArbitrary(argument)) {
        return argument;
      }
    }
    Datum.Symbolic symbol = new Datum.Symbolic(function, List.copyOf(arguments), nullable);
    Datum value = given.get(symbol);
    if (value != null) {
      return value;
    }
    return guessing() ? SqlValues.nth(type, Math.floorMod(hash(symbol), 1009)) : symbol;
  }

  private static int hash(Datum.Symbolic symbol) {
    return 31 * symbol.function().hashCode() + Bags.key(symbol.arguments()).hashCode();
  }

  /** A value that may differ from run to run. */
  Datum arbitrary(String reason, Datum guess) {
    return guessing() ? guess : new Datum.Symbolic(ARBITRARY + reason, List.of(), true);
  }

  static boolean isArbitrary(Datum value) {
    return value instanceof Datum.Symbolic symbol && symbol.function().startsWith(ARBITRARY);
  }

  /** Whether a condition is true. */
  static boolean holds(Datum condition) {
    if (condition instanceof Datum.Symbolic symbol) {
      throw new IndeterminateResult(reason(symbol));
    }
    return condition instanceof Datum.Bool truth && truth.value();
  }

  /** Why a value is not known: its innermost call that was not computed. */
  static String reason(Datum.Symbolic symbol) {
    for (Datum argument : symbol.arguments()) {
      if (argument instanceof Datum.Symbolic inner) {
        return reason(inner);
      }
    }
    return isArbitrary(symbol)
        ? symbol.function().substring(ARBITRARY.length())
        : "Beth cannot compute " + symbol.function();
  }

  Datum isNull(Datum value) {
    return value instanceof Datum.Symbolic symbol && symbol.nullable()
        ? symbol("is null", List.of(value), SqlType.BOOLEAN, false)
        : SqlValues.truth(value.isNull());
  }

  Datum not(Datum condition) {
    if (condition instanceof Datum.Symbolic symbol) {
      return symbol("not", List.of(condition), SqlType.BOOLEAN, symbol.nullable());
    }
    return condition.isNull() ? condition : SqlValues.truth(!holds(condition));
  }

  /** AND, or else OR, in three-valued logic. */
  Datum junction(boolean conjunctive, Datum left, Datum right) {
    Datum neutral = SqlValues.truth(conjunctive);
    Datum decisive = SqlValues.truth(!conjunctive);
    if (left.equals(decisive) || right.equals(neutral)) {
      return left;
    } else if (right.equals(decisive) || left.equals(neutral) || left.equals(right)) {
      return right;
    }
    return symbol(conjunctive ? "and" : "or", List.of(left, right), SqlType.BOOLEAN, true);
  }

  /** The microseconds by which the session's clocks are ahead of UTC, if that is given. */
  OptionalLong zone() {
    return given.get(SqlEvaluator.TIME_ZONE) instanceof Datum.Exact offset
        ? OptionalLong.of(offset.value().longValueExact())
        : OptionalLong.empty();
  }

  /** The moment of evaluation, in microseconds since 1970 in UTC, if that is given. */
  OptionalLong now() {
    return given.get(SqlEvaluator.NOW) instanceof Datum.Exact moment
        ? OptionalLong.of(moment.value().longValueExact())
        : OptionalLong.empty();
  }
}
