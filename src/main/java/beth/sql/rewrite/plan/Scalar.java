package beth.sql.rewrite.plan;

import org.jspecify.annotations.Nullable;

/** An expression whose value is one SQL value, or NULL. */
public sealed interface Scalar {
  Domain domain();

  /** The value of a column. */
  record Read(Attribute column) implements Scalar {
    @Override
    public Domain domain() {
      return column.domain();
    }
  }

  /** A literal as written, without quotes. It has no text if it is NULL. */
  record Constant(@Nullable String text, Domain domain) implements Scalar {
    public static Constant of(ColumnType type, String text) {
      return new Constant(text, Domain.ofLiteral(type, text));
    }

    public static Constant of(boolean truth) {
      return of(ColumnType.BOOLEAN, Boolean.toString(truth));
    }

    public static Constant nullOf(ColumnType type) {
      return new Constant(null, new Domain(type));
    }
  }

  /** {@code case when condition then yes else no end}. */
  record Case(Predicate condition, Scalar yes, Scalar no) implements Scalar {
    @Override
    public Domain domain() {
      return yes.domain();
    }
  }
}
