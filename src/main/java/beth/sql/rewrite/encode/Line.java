package beth.sql.rewrite.encode;

import beth.nrc.Value;
import beth.sql.rewrite.plan.Datum;
import java.math.BigInteger;
import java.util.NavigableMap;

/**
 * Integers, in order. Each line has a stretch of the integers to itself, with NULL at its low end.
 * Conditions test for NULL by equality alone, so the prover needs no bounds: the integers without
 * that one point are ordered just like the integers.
 */
public sealed interface Line extends Codec permits Steps, Ranks {
  /** Which values, NULL being the least, lie at or above some code. */
  sealed interface Threshold {}

  /** A threshold that falls below or above all values. */
  enum Extreme implements Threshold {
    ALL,
    ALL_BUT_NULL,
    NONE
  }

  /** The values above a bound, and the bound itself unless it is strict. */
  record From(Datum bound, boolean strict) implements Threshold {}

  /**
   * The values whose codes are at least the given one.
   *
   * @param strict the form of bound to prefer, where either is exact
   */
  Threshold atLeast(BigInteger code, boolean strict);

  /** The codes that conditions compare with, and their values. */
  NavigableMap<Value, Datum> landmarks();

  /** Whether a literal has a code. If it has none, {@link #floor} has one. */
  default boolean represents(Datum literal) {
    return floor(literal).equals(literal);
  }

  /** The greatest value with a code that is at most the literal. */
  default Datum floor(Datum literal) {
    return literal;
  }
}
