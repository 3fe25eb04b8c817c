package beth.sql;

import java.util.List;
import java.util.Optional;

/** What holds of a relation, in terms of its own columns. */
public sealed interface Constraint {
  Relation relation();

  /** Declared, or implied by a primary key. */
  record NotNull(Relation relation, Column column) implements Constraint {}

  /**
   * No two rows that meet a condition have equal keys. A materialized view may have one too.
   *
   * @param keys columns, or the expressions of a unique index
   * @param nullsDistinct whether a row with NULL in a key is exempt, as it usually is
   */
  record Unique(Relation relation, List<Scalar> keys, boolean nullsDistinct, Scalar where)
      implements Constraint {
    public Unique {
      keys = List.copyOf(keys);
    }

    public static Unique of(Relation relation, List<Column> columns) {
      return new Unique(
          relation, columns.stream().<Scalar>map(Column::ref).toList(), true, Scalar.Literal.TRUE);
    }

    /** The keys, if they are all columns and the constraint covers every row. */
    public Optional<List<Column>> columns() {
      return where.equals(Scalar.Literal.TRUE)
              && keys.stream().allMatch(Scalar.Ref.class::isInstance)
          ? Optional.of(keys.stream().map(key -> ((Scalar.Ref) key).column()).toList())
          : Optional.empty();
    }
  }

  /** A row with NULL in some column is exempt. {@code MATCH FULL} adds a {@link Check}. */
  record ForeignKey(
      Relation relation, List<Column> columns, Relation parent, List<Column> referenced)
      implements Constraint {
    public ForeignKey {
      columns = List.copyOf(columns);
      referenced = List.copyOf(referenced);
    }
  }

  /** The condition is not false of any row. */
  record Check(Relation relation, Scalar condition) implements Constraint {}
}
