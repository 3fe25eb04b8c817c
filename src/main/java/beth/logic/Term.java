package beth.logic;

import beth.nrc.Type;
import beth.nrc.Value;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a Δ0 formula speaks of: an atom or a set that has a name, or a computed atom. */
public sealed interface Term extends Item {
  default boolean isSet() {
    return type() instanceof Type.SetType;
  }

  /** The value of an integer literal, and null for any other term. */
  default @Nullable BigInteger number() {
    return this instanceof Constant c && c.value() instanceof Value.Int n ? n.number() : null;
  }

  /** The value of a numeric literal, and null for any other term. */
  default @Nullable BigDecimal decimal() {
    return this instanceof Constant c && c.type().isNumeric() ? c.value().decimal() : null;
  }

  /** An operation on terms. {@link Compounds} builds them, and folds what is trivial. */
  final class Compound implements Term {
    private final Operation operation;
    private final List<Term> arguments;
    private final Type type;
    private final int hash;

    public Compound(Operation operation, List<Term> arguments) {
      this.operation = operation;
      this.arguments = List.copyOf(arguments);
      this.type = operation.type(arguments.stream().map(Term::type).toList());
      this.hash = 31 * operation.hashCode() + this.arguments.hashCode();
    }

    public Operation operation() {
      return operation;
    }

    public List<Term> arguments() {
      return arguments;
    }

    @Override
    public Type type() {
      return type;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return this == other
          || (other instanceof Compound that
              && hash == that.hash
              && operation.equals(that.operation)
              && arguments.equals(that.arguments));
    }

    @Override
    public int hashCode() {
      return hash;
    }

    @Override
    public String toString() {
      return FormulaText.of(this);
    }
  }

  /** A leaf of a {@link Row}, compared by identity. */
  final class Variable implements Term {
    private final Row row;
    private final int index;
    private final Type type;

    Variable(Row row, int index, Type type) {
      this.row = row;
      this.index = index;
      this.type = type;
    }

    public Row row() {
      return row;
    }

    /** The position among the row's leaves. */
    public int index() {
      return index;
    }

    @Override
    public Type type() {
      return type;
    }

    @Override
    public String toString() {
      StringBuilder text = new StringBuilder(row.name());
      for (String label : row.type().leaves().get(index).path()) {
        text.append('.').append(label);
      }
      return text.toString();
    }
  }

  /** A literal. Different literals denote different values. */
  record Constant(Value value) implements Term {
    public static Constant of(BigInteger number) {
      return new Constant(new Value.Int(number));
    }

    @Override
    public Type type() {
      return value.atomType();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Constant that && value.equals(that.value);
    }

    @Override
    public int hashCode() {
      return value.hashCode();
    }

    @Override
    public String toString() {
      return value instanceof Value.Text text
          ? '"' + text.text() + '"'
          : value.decimal().toPlainString();
    }
  }

  /**
   * What {@code get} returns off a singleton: one value for each type, of which nothing is known.
   */
  record Default(Type type) implements Term {
    @Override
    public String toString() {
      return "get({})";
    }
  }
}
