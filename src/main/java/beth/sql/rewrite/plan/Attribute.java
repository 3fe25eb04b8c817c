package beth.sql.rewrite.plan;

import org.jspecify.annotations.Nullable;

/** A column of a table or of one step of a plan, compared by identity. */
public final class Attribute {
  private final Identifier name;
  private final Domain domain;
  private final @Nullable ColumnType declared;

  /** A column of a table. */
  public Attribute(Identifier name, ColumnType declared) {
    this(name, new Domain(declared), declared);
  }

  /** A column that holds the values of an expression. */
  public Attribute(Identifier name, Scalar source) {
    this(name, source.domain(), source instanceof Scalar.Read read ? read.column().declared : null);
  }

  private Attribute(Identifier name, Domain domain, @Nullable ColumnType declared) {
    this.name = name;
    this.domain = domain;
    this.declared = declared;
  }

  public Identifier name() {
    return name;
  }

  public Domain domain() {
    return domain;
  }

  /** The type of the table column that this copies, or else a type of its domain. */
  public ColumnType type() {
    return declared == null ? domain.type() : declared;
  }

  public Scalar read() {
    return new Scalar.Read(this);
  }

  /** A new column for the same values. */
  public Attribute copy() {
    return new Attribute(name, domain, declared);
  }

  @Override
  public String toString() {
    return name.text();
  }
}
