package beth.sql.rewrite.encode;

import beth.sql.rewrite.plan.ColumnType;
import beth.sql.rewrite.plan.Domain;
import beth.sql.rewrite.plan.Kind;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Chooses the codec of each domain. Integers stand for themselves; every other ordered domain has
 * its own stretch of the integers. A program that compares two domains, as the prover's may, thus
 * has the same outcome on every database.
 */
final class Codecs {
  /** Far beyond every literal. */
  private static final BigInteger REACH = BigInteger.TEN.pow(Kind.LITERAL_DIGITS + 2);

  private final Map<Domain, Codec> chosen = new HashMap<>();

  /** The end of the last stretch. */
  private BigInteger end = REACH;

  /** The same file asks in the same order, so it gets the same codes. */
  Codec of(Domain domain) {
    return chosen.computeIfAbsent(domain.root(), this::choose);
  }

  private Codec choose(Domain domain) {
    Kind kind = domain.kind();
    if (kind == Kind.NUMBER && domain.scale() == 0) {
      return new Steps(domain, BigInteger.ZERO, REACH);
    } else if (!domain.isOrdered() || kind == Kind.UNKNOWN) {
      String name = kind == Kind.OTHER ? "type " + domain.type().sql() : kind.name();
      return new Symbols(kind, name.toLowerCase(Locale.ROOT));
    }
    BigInteger start = end.add(REACH);
    if (kind == Kind.DATE || (kind == Kind.NUMBER && domain.scale() != ColumnType.DENSE)) {
      BigInteger reach = REACH.multiply(BigInteger.TEN.pow(kind == Kind.DATE ? 0 : domain.scale()));
      end = start.add(reach).add(reach);
      return new Steps(domain, start.add(reach), reach);
    }
    end = start.add(REACH);
    return new Ranks(start, List.copyOf(domain.literals().keySet()));
  }
}
