package beth.sql;

/**
 * A scalar function or operator, as resolved for the types of its arguments.
 *
 * <p>These names have a meaning that proofs rely on, so nothing else may have them: the infix
 * {@code + - * / %}, the prefix {@code -}, {@code coalesce}, {@code nullif}, {@code greatest},
 * {@code least}, {@code date_trunc}, and {@code extract} and {@code date_part}. The unit of the
 * last three is their first argument, a literal in lower case and in the singular.
 *
 * @param name in lower case, or as declared if not built in; for a parameter, {@code $1} and so on
 * @param builtIn false for a function that the user declared, or that nobody did
 */
public record Routine(
    String name, Notation notation, Nulls nulls, Volatility volatility, boolean builtIn) {
  /** How a call is written. */
  public enum Notation {
    /** {@code f(a, b)}, and the forms with keywords, such as {@code extract(year from d)}. */
    FUNCTION,
    /** {@code a + b}, {@code a like b}. */
    INFIX,
    /** {@code -a}. */
    PREFIX,
    /** {@code current_date}, {@code $1}. */
    BARE
  }

  /** When the result is NULL. */
  public enum Nulls {
    /** Exactly when some argument is. */
    EXACTLY_FROM_ARGUMENTS,
    /** At least when some argument is. */
    STRICT,
    NEVER,
    UNKNOWN
  }

  /** What the result depends on. A call of a volatile function is {@link Scalar.Unread}. */
  public enum Volatility {
    /** The arguments, and settings such as the time zone, which are taken to stay the same. */
    IMMUTABLE,
    /** Also the moment, the user or other tables: a stored view may have seen another result. */
    STABLE
  }

  /** An immutable built-in. */
  public static Routine of(String name, Notation notation, Nulls nulls) {
    return new Routine(name, notation, nulls, Volatility.IMMUTABLE, true);
  }

  public boolean is(String builtInName) {
    return builtIn && name.equals(builtInName);
  }
}
