package beth.sql;

import org.jspecify.annotations.Nullable;

/**
 * A column of a relation or a plan. Columns are equal only if one was made from the other by {@link
 * #orNull}: the name is for display, and two scans of one table have different columns.
 */
public final class Column {
  private final Object identity;
  private final Identifier name;
  private final SqlType type;
  private final boolean nullable;

  public Column(Identifier name, SqlType type, boolean nullable) {
    this(new Object(), name, type, nullable);
  }

  private Column(Object identity, Identifier name, SqlType type, boolean nullable) {
    this.identity = identity;
    this.name = name;
    this.type = type;
    this.nullable = nullable;
  }

  public Identifier name() {
    return name;
  }

  public SqlType type() {
    return type;
  }

  /** False only if it is never NULL. Proofs do not rely on this, but on the constraints. */
  public boolean nullable() {
    return nullable;
  }

  /** The same column, as seen above an outer join that pads it. */
  public Column orNull() {
    return new Column(identity, name, type, true);
  }

  /** Another column like this one. */
  public Column fresh() {
    return new Column(name, type, nullable);
  }

  public Scalar.Ref ref() {
    return new Scalar.Ref(this);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Column that && identity.equals(that.identity);
  }

  @Override
  public int hashCode() {
    return identity.hashCode();
  }

  @Override
  public String toString() {
    return name.text();
  }
}
