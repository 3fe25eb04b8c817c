package beth.sql.rewrite.encode;

import beth.nrc.Value;
import beth.sql.rewrite.plan.Datum;
import beth.sql.rewrite.plan.Domain;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Integers, decimals of a fixed scale and dates, counted in their smallest step from a centre.
 *
 * @param reach how far NULL lies below the centre, which is far beyond every literal. A value in a
 *     database may lie further still: no program can tell it from a nearer one in the same order.
 */
record Steps(Domain domain, BigInteger centre, BigInteger reach) implements Line {
  @Override
  public Value none() {
    return new Value.Int(centre.subtract(reach));
  }

  @Override
  public Value encode(Datum literal) {
    BigInteger steps = literal.number().movePointRight(domain.scale()).toBigIntegerExact();
    return new Value.Int(centre.add(steps));
  }

  @Override
  public Datum floor(Datum literal) {
    return new Datum.Point(literal.number().setScale(domain.scale(), RoundingMode.FLOOR));
  }

  @Override
  public Optional<Datum> decode(Value code) {
    return code instanceof Value.Int n && isNear(n.number())
        ? Optional.of(datum(n.number()))
        : Optional.empty();
  }

  private boolean isNear(BigInteger code) {
    return code.subtract(centre).abs().compareTo(reach.shiftRight(1)) < 0;
  }

  private Datum datum(BigInteger code) {
    return new Datum.Point(new BigDecimal(code.subtract(centre), domain.scale()));
  }

  @Override
  public Threshold atLeast(BigInteger code, boolean strict) {
    if (!isNear(code)) {
      boolean belowNull = code.compareTo(centre.subtract(reach)) <= 0;
      return belowNull
          ? Extreme.ALL
          : code.compareTo(centre) < 0 ? Extreme.ALL_BUT_NULL : Extreme.NONE;
    }
    From closed = new From(datum(code), false);
    From open = new From(datum(code.subtract(BigInteger.ONE)), true);
    boolean closedIsWritten = domain.literals().containsKey(closed.bound());
    boolean openIsWritten = domain.literals().containsKey(open.bound());
    return (closedIsWritten == openIsWritten ? strict : openIsWritten) ? open : closed;
  }

  @Override
  public NavigableMap<Value, Datum> landmarks() {
    NavigableMap<Value, Datum> landmarks = new TreeMap<>();
    domain.literals().keySet().forEach(value -> landmarks.put(encode(floor(value)), floor(value)));
    return landmarks;
  }
}
