package beth.interpret;

import beth.logic.Row;
import beth.nrc.Expr;
import beth.nrc.Type;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A Δ0 interpretation (Section 5 of the paper). Every set of the output is named by a {@link
 * Family} and a tuple of input values, and membership in it is a Δ0 formula over the input. No
 * formula mentions a computed set, so each nesting level is a flat query of its own.
 *
 * @param inputs a row for each input, by name
 * @param output one part for each leaf of the type; for a collection, that part is a family
 */
public record Interpretation(Map<String, Row> inputs, Type type, List<Part> output) {
  /** The interpretation that defines the same transformation as an expression over the inputs. */
  public static Interpretation of(Expr expr, Map<String, Type> inputs) {
    return new Shredding(inputs).interpret(expr, Map.of());
  }

  /**
   * The composition that feeds one input of this interpretation from another. Every quantifier over
   * that input, and every membership in it, is replaced by the other's clauses. The result reads
   * the remaining inputs and those of the other, where equal names mean the same input.
   */
  public Interpretation compose(String input, Interpretation inner) {
    if (!inner.type.equals(inputTypes().get(input))) {
      throw new IllegalArgumentException("there is no input " + input + " of type " + inner.type);
    }
    Map<String, Type> types = inputTypes();
    types.remove(input);
    inner.inputTypes().forEach((name, other) -> types.merge(name, other, Interpretation::same));
    return new Shredding(types).interpret(toExpr(), Map.of(input, inner.toExpr()));
  }

  private static Type same(Type one, Type other) {
    if (!one.equals(other)) {
      throw new IllegalArgumentException("a shared input has two types: " + one + ", " + other);
    }
    return one;
  }

  /** An equivalent expression, whose size is linear in the size of this interpretation. */
  public Expr toExpr() {
    return new Nesting(inputs).value(type, output);
  }

  public Map<String, Type> inputTypes() {
    Map<String, Type> types = new LinkedHashMap<>();
    inputs.forEach((name, row) -> types.put(name, row.type()));
    return types;
  }
}
