package beth.nrc;

import beth.nrc.Type.AtomType;
import beth.nrc.Type.RecordType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A choice of what {@code get} returns for a set that is not a singleton. The language leaves it
 * open: a proof holds for every choice, and a counterexample must hold for each of {@link
 * #STANDARD}. The meaning of function symbols is open too, and is arbitrary unless it is given
 * {@link #with} the defaults.
 */
public final class Defaults {
  /** Zero, the empty string and the empty set: what programs return when they run. */
  public static final Defaults PLAIN = new Defaults(true, Map.of(), Defaults::scrambled);

  /** Values that differ from the plain ones at every type, and that data is unlikely to hold. */
  public static final Defaults UNUSUAL = new Defaults(false, Map.of(), Defaults::scrambled);

  public static final List<Defaults> STANDARD = List.of(PLAIN, UNUSUAL);

  private final boolean plain;
  private final Map<Type, Value> chosen;

  private final Functions functions;

  private Defaults(boolean plain, Map<Type, Value> chosen, Functions functions) {
    this.functions = functions;
    this.plain = plain;
    this.chosen = chosen;
  }

  /** The given values for some atom and set types, and unusual ones for the rest. */
  public static Defaults choosing(Map<Type, Value> values) {
    return new Defaults(false, Map.copyOf(values), Defaults::scrambled);
  }

  /** These defaults, with a meaning for the function symbols. */
  public Defaults with(Functions meaning) {
    return new Defaults(plain, chosen, meaning);
  }

  /** The result of a call. */
  public Value of(Symbol function, List<Value> arguments) {
    return functions.apply(function, arguments);
  }

  /** Functions to try things with: irregular, with the few results that samples are made of. */
  private static Value scrambled(Symbol function, List<Value> arguments) {
    int result = ((31 * function.name().hashCode() + arguments.hashCode()) * 0x9E3779B1) >>> 30;
    return function.result().erased().isNumeric()
        ? Value.Int.of(result)
        : new Value.Text("#" + result);
  }

  /** Types with one erasure share their default, as they do in proofs. */
  public Value of(Type type) {
    Value value = chosen.get(type.erased());
    if (value != null && Values.fits(value, type)) {
      return value;
    } else if (type instanceof RecordType record) {
      Map<String, Value> fields = new LinkedHashMap<>();
      record.fields().forEach((label, field) -> fields.put(label, of(field)));
      return new Value.RecordValue(fields);
    } else if (type.erased().isNumeric()) {
      return Value.Int.of(plain ? 0 : 7_777_777);
    } else if (type instanceof AtomType) {
      return new Value.Text(plain ? "" : "(default)");
    } else if (!plain && Type.Keyed.from(type.element()) instanceof Type.ListType list) {
      return Values.list(List.of(of(list.item())));
    }
    return plain ? Value.SetValue.EMPTY : new Value.SetValue(List.of(of(type.element())));
  }
}
