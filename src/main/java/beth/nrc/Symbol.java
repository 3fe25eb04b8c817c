package beth.nrc;

import java.util.List;

/**
 * A total function of atoms about which nothing is known. Within one specification, a name belongs
 * to one symbol, and to no object.
 */
public record Symbol(String name, List<Type> parameters, Type result) {
  public Symbol {
    parameters = List.copyOf(parameters);
    if (!(result instanceof Type.AtomType)
        || !parameters.stream().allMatch(Type.AtomType.class::isInstance)) {
      throw new IllegalArgumentException(name + " must take and give atoms");
    }
  }
}
