package beth.sql.rewrite.encode;

import beth.nrc.Type;
import beth.nrc.Value;
import beth.sql.rewrite.plan.Datum;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;

/**
 * Stands the values of one domain, and NULL, for atoms. The codes keep equality, and order where
 * the domain uses it, so what is proved of all atoms holds of every database.
 *
 * <p>Two codecs have the same NULL and agree on every code, or else have no code in common.
 */
public sealed interface Codec permits Symbols, Line {
  /** The code of NULL. */
  Value none();

  /** The code of a literal. */
  Value encode(Datum literal);

  /** The value, if any, that a constant of a program stands for. */
  Optional<Datum> decode(Value code);

  /** Codes for all the values of the domain that some databases hold. */
  default Map<Datum, Value> encodeAll(NavigableSet<Datum> values) {
    Map<Datum, Value> codes = new HashMap<>();
    values.forEach(value -> codes.put(value, encode(value)));
    return codes;
  }

  default Type type() {
    return none() instanceof Value.Int ? Type.AtomType.INT : Type.AtomType.STRING;
  }
}
