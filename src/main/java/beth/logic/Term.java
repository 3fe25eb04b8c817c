package beth.logic;

import beth.nrc.Type;
import beth.nrc.Value;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** What a Δ0 formula speaks of: an atom or a set that has a name. */
public sealed interface Term extends Item {
  default boolean isSet() {
    return type() instanceof Type.SetType;
  }

  /** The value of an integer literal, and null for any other term. */
  default @Nullable BigInteger number() {
    return this instanceof Constant c && c.value() instanceof Value.Int n ? n.number() : null;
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
      return value instanceof Value.Int ? Type.AtomType.INT : Type.AtomType.STRING;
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
          : ((Value.Int) value).number().toString();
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
