package beth.sql.print;

import beth.sql.AggregateCall;
import beth.sql.Scalar;
import beth.sql.WindowCall;
import java.util.List;

/**
 * What a column stands for in a {@link SelectBlock}. The scalars of a block hold no plans: all that
 * is more than an operation on values is a column with one of these meanings.
 */
sealed interface Referent {
  /** The scalars that it is computed from. */
  List<Scalar> parts();

  /** A column of an item of {@code FROM}. */
  record Field(FromItem item) implements Referent {
    @Override
    public List<Scalar> parts() {
      return List.of();
    }
  }

  /** An expression of {@code GROUP BY}, which must be spelled alike wherever it is used. */
  record GroupKey(Scalar value) implements Referent {
    @Override
    public List<Scalar> parts() {
      return List.of(value);
    }
  }

  /** A call of an aggregate. */
  record Aggregated(AggregateCall call) implements Referent {
    @Override
    public List<Scalar> parts() {
      return call.scalars();
    }
  }

  /** A call over a window. */
  record Windowed(WindowCall call) implements Referent {
    @Override
    public List<Scalar> parts() {
      return call.scalars();
    }
  }

  /** How a subquery is used. */
  enum Use {
    VALUE,
    EXISTS,
    ANY
  }

  /**
   * A subquery.
   *
   * @param left what {@code ANY} compares with the rows
   * @param parts {@code left}, and what the query reads from outside
   */
  record Inner(
      Use use,
      List<Scalar> left,
      Scalar.Comparator comparator,
      SelectBlock query,
      List<Scalar> parts)
      implements Referent {}
}
