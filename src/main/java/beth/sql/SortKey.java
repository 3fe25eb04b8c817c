package beth.sql;

import java.util.function.UnaryOperator;

/** An item of {@code ORDER BY}, with the dialect's place for NULL filled in. */
public record SortKey(Scalar value, boolean descending, boolean nullsFirst) {
  public SortKey map(UnaryOperator<Scalar> scalars) {
    return new SortKey(scalars.apply(value), descending, nullsFirst);
  }
}
