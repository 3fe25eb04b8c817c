package beth.nrc;

import beth.nrc.Type.AtomType;
import beth.nrc.Type.RecordType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A choice of what {@code get} returns for a set that is not a singleton. The language leaves it
 * open: a proof holds for every choice, and a counterexample must hold for each of {@link
 * #STANDARD}.
 */
public final class Defaults {
  /** Zero, the empty string and the empty set: what programs return when they run. */
  public static final Defaults PLAIN = new Defaults(true, Map.of(), null);

  /**
   * Values that differ from the plain ones at every type, and that data is unlikely to hold. Its
   * functions are irregular, with the few results that random instances are made of.
   */
  public static final Defaults UNUSUAL = new Defaults(false, Map.of(), Defaults::scrambled);

  public static final List<Defaults> STANDARD = List.of(PLAIN, UNUSUAL);

  private final boolean plain;
  private final Map<Type, Value> chosen;

  private final @Nullable Functions functions;

  private Defaults(boolean plain, Map<Type, Value> chosen, @Nullable Functions functions) {
    this.functions = functions;
    this.plain = plain;
    this.chosen = chosen;
  }

  /** The given values for some atom and set types, and unusual ones for the rest. */
  public static Defaults choosing(Map<Type, Value> values) {
    return new Defaults(false, Map.copyOf(values), null);
  }

  /** These defaults, with a meaning for the function symbols. */
  public Defaults with(Functions meaning) {
    return new Defaults(plain, chosen, meaning);
  }

  /** The result of a call. A function that has been given no meaning is constant. */
  public Value of(Symbol function, List<Value> arguments) {
    return functions == null ? of(function.result()) : functions.apply(function, arguments);
  }

  private static Value scrambled(Symbol function, List<Value> arguments) {
    int result = ((31 * function.name().hashCode() + arguments.hashCode()) * 0x9E3779B1) >>> 30;
    return function.result().isNumeric() ? Value.Int.of(result) : new Value.Text("#" + result);
  }

  public Value of(Type type) {
    Value value = chosen.get(type);
    if (value != null) {
      return value;
    } else if (type instanceof RecordType record) {
      Map<String, Value> fields = new LinkedHashMap<>();
      record.fields().forEach((label, field) -> fields.put(label, of(field)));
      return new Value.RecordValue(fields);
    } else if (type.isNumeric()) {
      return Value.Int.of(plain ? 0 : 7_777_777);
    } else if (type instanceof AtomType) {
      return new Value.Text(plain ? "" : "(default)");
    }
    return plain ? Value.SetValue.EMPTY : new Value.SetValue(List.of(of(type.element())));
  }
}
