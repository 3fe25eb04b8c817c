package beth.sql;

import java.math.BigDecimal;
import java.util.List;

/**
 * A value, whose meaning depends on its {@link SqlType.Kind}. Java's {@code equals} is identity,
 * which is finer than SQL's {@code =}.
 */
public sealed interface Datum {
  static Datum of(long number) {
    return new Exact(BigDecimal.valueOf(number));
  }

  default boolean isNull() {
    return this instanceof Null;
  }

  /** No value. */
  record Null() implements Datum {
    public static final Datum VALUE = new Null();
  }

  /** A truth value. */
  record Bool(boolean value) implements Datum {
    public static final Datum TRUE = new Bool(true);
    public static final Datum FALSE = new Bool(false);
  }

  /** An integer, a decimal, or a point in time. */
  record Exact(BigDecimal value) implements Datum {}

  /** A binary floating-point number. */
  record Real(double value) implements Datum {}

  /** A string, or the text of a value that Beth does not look into. */
  record Text(String value) implements Datum {}

  /** A length of time, in the three units that do not convert exactly. */
  record Interval(int months, int days, long microseconds) implements Datum {}

  /** The result of a call that the evaluator cannot compute. It is in no literal and no table. */
  record Symbolic(String function, List<Datum> arguments, boolean nullable) implements Datum {}
}
