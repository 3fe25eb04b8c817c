package beth.nrc;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A total function of atoms about which nothing is known. Within one specification, a name belongs
 * to one symbol, and to no object.
 */
public record Symbol(String name, List<Type> parameters, Type result) {
  public Symbol {
    parameters = List.copyOf(parameters);
    boolean atoms =
        result instanceof Type.AtomType
            && parameters.stream().allMatch(Type.AtomType.class::isInstance);
    // No text can spell such a name. The SQL compiler's operations on optional atoms have them.
    if (!atoms && !name.startsWith("\0")) {
      throw new IllegalArgumentException(name + " must take and give atoms");
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Symbol that
        && name.equals(that.name)
        && parameters.equals(that.parameters)
        && result.equals(that.result);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  /** This function as proofs see it. */
  public Symbol erased() {
    return new Symbol(name, parameters.stream().map(Type::erased).toList(), result.erased());
  }
}
