package beth.sql.rewrite.plan;

import java.math.BigDecimal;
import java.util.Arrays;

/** An SQL value other than NULL. Its {@link Kind} says how it is written. */
public sealed interface Datum extends Comparable<Datum> {

  /** The position of a {@link Point}. */
  default BigDecimal number() {
    throw new IllegalStateException(this + " is not a number");
  }

  /** A number, a date in days since 1970, or a time in seconds. */
  record Point(BigDecimal number) implements Datum {
    public Point {
      number = number.stripTrailingZeros();
    }

    @Override
    public int compareTo(Datum other) {
      return number.compareTo(other.number());
    }

    @Override
    public String toString() {
      return number.toPlainString();
    }
  }

  /** A string, a truth value or a value of an uninterpreted type, in code point order. */
  record Word(String text) implements Datum {
    public static final Datum TRUE = new Word("true");
    public static final Datum FALSE = new Word("false");

    @Override
    public int compareTo(Datum other) {
      return Arrays.compare(text.codePoints().toArray(), other.toString().codePoints().toArray());
    }

    @Override
    public String toString() {
      return text;
    }
  }
}
