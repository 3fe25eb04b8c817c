package beth;

import beth.nrc.Deadline;
import beth.nrc.Defaults;
import beth.nrc.Evaluator;
import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Subexpressions;
import beth.nrc.Symbol;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.syntax.Printer;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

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
 *   <tr><td>{@code Number}<td>{@code BigDecimal}, or as an {@code Int}<td>{@code BigDecimal}, with
 *       no zero at the end of its fraction
 *   <tr><td>{@code Atom}<td>as a {@code String} or an {@code Int}<td>likewise
 *   <tr><td>{@code Date}, {@code Timestamp}<td>{@code LocalDate}, {@code Instant}<td>the same
 *   <tr><td>{@code T?}<td>null, or as a {@code T}<td>likewise; a missing field has no entry
 *   <tr><td>a list, a map<td>{@code List}, {@code Map} from {@code String}<td>the same
 *   <tr><td>{@code Json}<td>a {@code String} of JSON text, or null<td>the same
 * </table>
 *
 * <p>Null stands only where the type allows it, and what is returned cannot be modified.
 */
public final class Expression {
  private final Expr expr;
  private final Map<String, Type> inputTypes;
  private final Map<String, String> inputs;
  private final Set<Symbol> symbols;
  private final String text;
  private final String type;

  /** Prints at once, so it must be called on a worker. */
  Expression(Expr expr, Map<String, Type> inputTypes, Specification specification) {
    this.expr = expr;
    this.inputTypes = inputTypes;
    Map<String, String> printed = new LinkedHashMap<>();
    inputTypes.forEach((name, input) -> printed.put(name, Printer.type(input)));
    inputs = Collections.unmodifiableMap(printed);
    symbols = Subexpressions.symbols(expr);
    text = Printer.pretty(expr, specification.hidden());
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

  /** The names of the functions that it calls, in order of first use. */
  public List<String> functions() {
    return symbols.stream().map(Symbol::name).toList();
  }

  /**
   * Computes the value, in memory and by nested loops. Assumptions are not checked. Off a
   * singleton, {@code get} gives zero, the empty string or the empty set.
   *
   * @param values a value for each of {@link #inputs}; other entries are ignored
   * @throws IllegalArgumentException if an input is missing or does not fit its type; the message
   *     starts with the place, such as {@code Posts[2].tags[0]}, where members count from 0
   */
  public @Nullable Object evaluate(Map<String, ?> values) throws InterruptedException {
    return evaluate(values, Map.of());
  }

  /**
   * As {@link #evaluate(Map)}, for an expression that calls functions.
   *
   * @param functions one for each of {@link #functions}, from its arguments to its result. Each is
   *     called on another thread, and must give equal results for equal arguments.
   * @throws IllegalArgumentException also if a function is missing, or a result does not fit its
   *     type
   */
  public @Nullable Object evaluate(
      Map<String, ?> values, Map<String, ? extends Function<List<Object>, ?>> functions)
      throws InterruptedException {
    Defaults defaults = Defaults.PLAIN.with(JavaValues.functions(functions, symbols));
    // Read by the caller, who may hold locks that the collections need. Types nest only so deep.
    Map<String, Value> objects = JavaValues.read(values, inputTypes);
    return Workers.interruptibly(
            Deadline.never(),
            deadline ->
                Optional.ofNullable(
                    JavaValues.write(
                        new Evaluator(objects, defaults, deadline).value(expr), expr.type())))
        .orElse(null);
  }

  /** The same as {@link #text}. */
  @Override
  public String toString() {
    return text;
  }
}
