package beth.logic;

import beth.nrc.Functions;
import beth.nrc.Symbol;
import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Value;
import java.math.BigDecimal;
import java.util.List;

/** What makes an atom from other atoms. */
public sealed interface Operation {
  Operation PRODUCT = new Product();

  /** The type of the result for arguments of the given types. */
  Type type(List<Type> arguments);

  /** The result for the given arguments, where the function symbols have the given meaning. */
  Value apply(List<Value> arguments, Functions functions);

  /** A call of a function about which nothing is known. */
  record Call(Symbol function) implements Operation {
    @Override
    public Type type(List<Type> arguments) {
      // Only the SQL compiler, which erases nothing, has functions whose result is optional.
      return function.result() instanceof AtomType atom ? atom.erased() : function.result();
    }

    @Override
    public Value apply(List<Value> arguments, Functions functions) {
      return functions.apply(function, arguments);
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

    @Override
    public Value apply(List<Value> arguments, Functions functions) {
      BigDecimal total = constant;
      for (int i = 0; i < arguments.size(); i++) {
        total = total.add(coefficients.get(i).multiply(arguments.get(i).decimal()));
      }
      return Value.number(total);
    }
  }

  /** The product of two unknowns. Proofs know of it only that it is a commutative function. */
  record Product() implements Operation {
    @Override
    public Type type(List<Type> arguments) {
      return arguments.contains(AtomType.NUMBER) ? AtomType.NUMBER : AtomType.INT;
    }

    @Override
    public Value apply(List<Value> arguments, Functions functions) {
      return Value.number(arguments.get(0).decimal().multiply(arguments.get(1).decimal()));
    }
  }
}
