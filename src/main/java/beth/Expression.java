package beth;

import beth.nrc.Deadline;
import beth.nrc.Defaults;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.syntax.Printer;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A program or a formula, which can be shown and evaluated. Values are plain Java objects:
 *
 * <table>
 *   <caption>Types and their values</caption>
 *   <tr><th>type<th>given as<th>returned as
 *   <tr><td>a set<td>any {@code Collection}<td>{@code Set}, in a fixed order
 *   <tr><td>a record<td>a {@code Map} with just its fields<td>{@code Map}
 *   <tr><td>a tuple, {@code Unit}<td>a {@code List} of its length<td>{@code List}
 *   <tr><td>{@code Bool}<td>{@code Boolean}<td>{@code Boolean}
 *   <tr><td>{@code String}<td>{@code String}<td>{@code String}
 *   <tr><td>{@code Int}<td>{@code Byte}, {@code Short}, {@code Integer}, {@code Long} or
 *       {@code BigInteger}<td>{@code Long}, or {@code BigInteger} if it does not fit one
 *   <tr><td>{@code Atom}<td>as a {@code String} or an {@code Int}<td>likewise
 * </table>
 *
 * <p>No value is or holds null, and what is returned cannot be modified.
 */
public final class Expression {
  private final Expr expr;
  private final Map<String, Type> inputTypes;
  private final Map<String, String> inputs;
  private final String text;
  private final String type;

  /** Prints at once, so it must be called on a worker. */
  Expression(Expr expr, Map<String, Type> inputTypes) {
    this.expr = expr;
    this.inputTypes = inputTypes;
    Map<String, String> printed = new LinkedHashMap<>();
    inputTypes.forEach((name, input) -> printed.put(name, Printer.type(input)));
    inputs = Collections.unmodifiableMap(printed);
    text = Printer.pretty(expr);
    type = Printer.type(expr.type());
  }

  /** The expression in the problem language. Its wording may improve from version to version. */
  public String text() {
    return text;
  }

  /** Its type in the problem language, which for a formula is {@code Bool}. */
  public String type() {
    return type;
  }

  /** The names that {@link #evaluate} needs, in order, each with its type. It reads no others. */
  public Map<String, String> inputs() {
    return inputs;
  }

  /**
   * Computes the value, in memory and by nested loops. Assumptions are not checked. Off a
   * singleton, {@code get} gives zero, the empty string or the empty set.
   *
   * @param values a value for each of {@link #inputs}; other entries are ignored
   * @throws IllegalArgumentException if an input is missing or does not fit its type; the message
   *     starts with the place, such as {@code Posts[2].tags[0]}, where members count from 0
   */
  public Object evaluate(Map<String, ?> values) throws InterruptedException {
    // Read by the caller, who may hold locks that the collections need. Types nest only so deep.
    Map<String, Value> objects = JavaValues.read(values, inputTypes);
    return Workers.interruptibly(
        Deadline.never(),
        deadline ->
            JavaValues.write(
                new Evaluator(objects, Defaults.PLAIN, deadline).value(expr), expr.type()));
  }

  /** The same as {@link #text}. */
  @Override
  public String toString() {
    return text;
  }
}
