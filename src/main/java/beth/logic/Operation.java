package beth.logic;

import beth.nrc.Symbol;
import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import java.math.BigDecimal;
import java.util.List;

/** What makes an atom from other atoms. */
public sealed interface Operation {
  Operation PRODUCT = new Product();

  /** The type of the result for arguments of the given types. */
  Type type(List<Type> arguments);

  /** A call of a function about which nothing is known. */
  record Call(Symbol function) implements Operation {
    @Override
    public Type type(List<Type> arguments) {
      return function.result();
    }
  }

  /** Each argument times its coefficient, plus a constant. */
  record Sum(List<BigDecimal> coefficients, BigDecimal constant) implements Operation {
    public Sum {
      coefficients = coefficients.stream().map(BigDecimal::stripTrailingZeros).toList();
      constant = constant.stripTrailingZeros();
    }

    @Override
    public Type type(List<Type> arguments) {
      boolean whole = constant.scale() <= 0 && !arguments.contains(AtomType.NUMBER);
      for (BigDecimal coefficient : coefficients) {
        whole &= coefficient.scale() <= 0;
      }
      return whole ? AtomType.INT : AtomType.NUMBER;
    }
  }

  /** The product of two unknowns. Proofs know of it only that it is a commutative function. */
  record Product() implements Operation {
    @Override
    public Type type(List<Type> arguments) {
      return arguments.contains(AtomType.NUMBER) ? AtomType.NUMBER : AtomType.INT;
    }
  }
}
