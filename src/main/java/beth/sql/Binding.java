package beth.sql;

import java.util.function.UnaryOperator;

/** A column and its value. To pass a column on unchanged, bind it to itself. */
public record Binding(Column column, Scalar value) {
  /** A new column for a value. */
  public static Binding of(Identifier name, Scalar value) {
    return new Binding(new Column(name, value.type(), value.nullable()), value);
  }

  public static Binding keep(Column column) {
    return new Binding(column, column.ref());
  }

  public Binding map(UnaryOperator<Scalar> scalars) {
    return new Binding(column, scalars.apply(value));
  }
}
