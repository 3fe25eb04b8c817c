package beth.sql;

import java.util.BitSet;
import java.util.Optional;

/** A literal pattern of {@code LIKE} that has no escape in it. */
public record LikePattern(String text) {
  /** The pattern that a scalar spells, if it is one. */
  public static Optional<LikePattern> of(Scalar scalar) {
    return scalar instanceof Scalar.Literal literal
            && literal.value() instanceof Datum.Text pattern
            && !pattern.value().contains("\\")
        ? Optional.of(new LikePattern(pattern.value()))
        : Optional.empty();
  }

  /**
   * Whether this is shown to match every string that another does. The other is matched as if it
   * were a string, in which a wildcard is matched only by one that is at least as wide.
   */
  public boolean covers(LikePattern narrower) {
    int[] others = narrower.text.codePoints().toArray();
    BitSet ends = BitSet.valueOf(new long[] {1});
    for (int part : text.codePoints().toArray()) {
      BitSet next = new BitSet();
      for (int end : ends.stream().toArray()) {
        if (part == '%') {
          next.set(end, others.length + 1);
        } else if (end < others.length
            && (others[end] == part || (part == '_' && others[end] != '%'))) {
          next.set(end + 1);
        }
      }
      ends = next;
    }
    return ends.get(others.length);
  }
}
