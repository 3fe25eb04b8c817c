package beth.sql.rewrite.encode;

import beth.nrc.Value;
import beth.sql.rewrite.plan.Datum;
import java.math.BigInteger;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Values of a dense type, by their rank among the literals. NULL and the literals stand a gap
 * apart, and the other values of a database go in order in the middle of their gap. A program's
 * constants are within a few steps of a literal, so they fall between the literal and those values.
 *
 * @param base the code of NULL
 * @param literals in order
 */
record Ranks(BigInteger base, List<Datum> literals) implements Line {
  /** More than there are values in any database. */
  private static final BigInteger GAP = BigInteger.TEN.pow(20);

  @Override
  public Value none() {
    return new Value.Int(base);
  }

  @Override
  public Value encode(Datum literal) {
    int index = Collections.binarySearch(literals, literal);
    if (index < 0) {
      throw new IllegalArgumentException(literal + " is not a literal");
    }
    return new Value.Int(code(index + 1));
  }

  private BigInteger code(int rank) {
    return base.add(GAP.multiply(BigInteger.valueOf(rank)));
  }

  @Override
  public Map<Datum, Value> encodeAll(NavigableSet<Datum> values) {
    Map<Datum, Value> codes = new HashMap<>();
    for (Datum value : values) {
      int index = Collections.binarySearch(literals, value);
      BigInteger offset = GAP.shiftRight(1).add(BigInteger.valueOf(codes.size()));
      codes.put(value, index >= 0 ? encode(value) : new Value.Int(code(-index - 1).add(offset)));
    }
    return codes;
  }

  @Override
  public Optional<Datum> decode(Value code) {
    return Optional.ofNullable(code instanceof Value.Int ? landmarks().get(code) : null);
  }

  @Override
  public Threshold atLeast(BigInteger code, boolean strict) {
    if (code.compareTo(base) <= 0) {
      return Extreme.ALL;
    }
    BigInteger nearest = code.subtract(base).add(GAP.shiftRight(1)).divide(GAP);
    if (nearest.compareTo(BigInteger.valueOf(literals.size())) > 0) {
      return Extreme.NONE;
    }
    int rank = nearest.intValueExact();
    return rank == 0
        ? Extreme.ALL_BUT_NULL
        : new From(literals.get(rank - 1), code.compareTo(code(rank)) > 0);
  }

  @Override
  public NavigableMap<Value, Datum> landmarks() {
    NavigableMap<Value, Datum> landmarks = new TreeMap<>();
    literals.forEach(literal -> landmarks.put(encode(literal), literal));
    return landmarks;
  }
}
