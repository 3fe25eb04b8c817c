package beth.interpret;

import beth.logic.Item;
import beth.logic.Normalizer;
import beth.logic.Row;
import beth.nrc.Deadline;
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
  /**
   * The interpretation that defines the same transformation as an expression, with types erased.
   */
  public static Interpretation of(Expr expr, Map<String, Type> inputs) {
    Map<String, Type> plain = new LinkedHashMap<>(inputs);
    plain.replaceAll((name, type) -> type.erased());
    Shredding shredding = new Shredding(plain);
    return shredding.of(
        expr.type().erased(), new Normalizer(shredding::leaves, Deadline.never()).items(expr));
  }

  /** The same with the types as they are, for an expression in the forms of plain NRC. */
  public static Interpretation unerased(Expr expr, Map<String, Type> inputs) {
    Shredding shredding = new Shredding(inputs);
    return shredding.of(expr.type(), Normalizer.keepingTypes(shredding::leaves).items(expr));
  }

  /** The same, where a chain of lets is the composition of the interpretations of its links. */
  public static Interpretation ofLets(Expr program, Map<String, Type> inputs) {
    if (!(program instanceof Expr.Let let) || inputs.containsKey(let.name())) {
      return of(program, inputs);
    }
    Map<String, Type> more = new LinkedHashMap<>(inputs);
    more.put(let.name(), let.value().type());
    return ofLets(let.body(), more).compose(let.name(), of(let.value(), inputs));
  }

  /**
   * The composition that feeds one input of this interpretation from another, by a {@link
   * Translation} of its formulas. The result reads the remaining inputs and those of the other,
   * where equal names mean the same input.
   */
  public Interpretation compose(String input, Interpretation inner) {
    if (!inner.type.equals(inputTypes().get(input))) {
      throw new IllegalArgumentException("there is no input " + input + " of type " + inner.type);
    }
    Map<String, Type> types = inputTypes();
    types.remove(input);
    inner.inputTypes().forEach((name, other) -> types.merge(name, other, Interpretation::same));
    Shredding shredding = new Shredding(types);
    List<Item> codes = Translation.output(inner, shredding::leaves);
    return shredding.of(
        type,
        Translation.output(this, name -> name.equals(input) ? codes : shredding.leaves(name)));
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
