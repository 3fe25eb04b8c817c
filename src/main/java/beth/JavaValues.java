package beth;

import beth.nrc.FunctionTables;
import beth.nrc.Functions;
import beth.nrc.Symbol;
import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Type.RecordType;
import beth.nrc.Value;
import beth.syntax.Printer;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Converts between values and plain Java objects, by the table in {@link Expression}. */
final class JavaValues {
  private JavaValues() {}

  /** The value of each name that has a type. Other entries are ignored. */
  static Map<String, Value> read(Map<String, ?> objects, Map<String, Type> types) {
    Map<String, Value> values = new LinkedHashMap<>();
    types.forEach(
        (name, type) -> {
          if (!objects.containsKey(name)) {
            throw mismatch(name, "this input, of type " + Printer.type(type) + ", is missing");
          }
          values.put(name, read(objects.get(name), type, name));
        });
    return values;
  }

  private static Value read(@Nullable Object object, Type type, String place) {
    if (type instanceof RecordType record) {
      return record.isTuple() ? tuple(object, record, place) : record(object, record, place);
    } else if (type instanceof AtomType atom) {
      return atom(object, atom, place);
    } else if (type.isBool()) {
      if (object instanceof Boolean truth) {
        return Value.SetValue.of(truth);
      }
      throw expected("a Boolean", object, type, place);
    } else if (object instanceof Collection<?> collection) {
      List<Value> members = new ArrayList<>();
      for (Object member : collection) {
        members.add(read(member, type.element(), place + "[" + members.size() + "]"));
      }
      return new Value.SetValue(members);
    }
    throw expected("a Collection", object, type, place);
  }

  private static Value atom(@Nullable Object object, AtomType type, String place) {
    if (!type.isNumeric() && object instanceof String text) {
      return new Value.Text(text);
    } else if (type == AtomType.NUMBER && object instanceof BigDecimal number) {
      return Value.number(number);
    } else if (type != AtomType.STRING && object instanceof BigInteger number) {
      return new Value.Int(number);
    } else if (type != AtomType.STRING && isPrimitiveInteger(object)) {
      return Value.Int.of(((Number) Objects.requireNonNull(object)).longValue());
    }
    String wanted =
        switch (type) {
          case STRING -> "a String";
          case NUMBER -> "a BigDecimal or an integer";
          case INT -> "an Integer, a Long or a BigInteger";
          default -> "a String or an integer";
        };
    throw expected(wanted, object, type, place);
  }

  private static boolean isPrimitiveInteger(@Nullable Object object) {
    return object instanceof Long
        || object instanceof Integer
        || object instanceof Short
        || object instanceof Byte;
  }

  private static Value tuple(@Nullable Object object, RecordType type, String place) {
    if (!(object instanceof List<?> list) || list.size() != type.labels().size()) {
      throw expected("a List of size " + type.labels().size(), object, type, place);
    }
    Map<String, Value> fields = new LinkedHashMap<>();
    for (Object field : list) {
      String label = type.labels().get(fields.size());
      fields.put(label, read(field, type.field(label), place + "." + label));
    }
    return new Value.RecordValue(fields);
  }

  private static Value record(@Nullable Object object, RecordType type, String place) {
    if (!(object instanceof Map<?, ?> map)) {
      throw expected("a Map", object, type, place);
    }
    Map<String, Value> fields = new LinkedHashMap<>();
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      if (!(entry.getKey() instanceof String label) || !type.fields().containsKey(label)) {
        throw mismatch(place, Printer.type(type) + " has no field '" + entry.getKey() + "'");
      }
      fields.put(label, read(entry.getValue(), type.field(label), place + "." + label));
    }
    for (String label : type.fields().keySet()) {
      if (!fields.containsKey(label)) {
        throw mismatch(place, "the field '" + label + "' is missing");
      }
    }
    return new Value.RecordValue(fields);
  }

  private static IllegalArgumentException mismatch(String place, String cause) {
    return new IllegalArgumentException(place + ": " + cause);
  }

  private static IllegalArgumentException expected(
      String form, @Nullable Object object, Type type, String place) {
    String found = object == null ? "null" : object.getClass().getTypeName();
    if (object instanceof List<?> list) {
      found = "a List of size " + list.size();
    } else if (object instanceof Set<?> || object instanceof Map<?, ?>) {
      found = object instanceof Set<?> ? "a Set" : "a Map";
    }
    return mismatch(
        place, "expected " + form + " for " + Printer.type(type) + ", but found " + found);
  }

  /** The symbols as calls of Java functions, of which there must be one for each. */
  static Functions functions(
      Map<String, ? extends Function<List<Object>, ?>> given, Set<Symbol> symbols) {
    Map<String, Function<List<Object>, ?>> copy = new LinkedHashMap<>(given);
    for (Symbol symbol : symbols) {
      if (copy.get(symbol.name()) == null) {
        throw mismatch(symbol.name(), "this function is missing");
      }
    }
    return (symbol, arguments) ->
        read(
            Objects.requireNonNull(copy.get(symbol.name())).apply(write(symbol, arguments)),
            symbol.result(),
            Printer.call(symbol, arguments));
  }

  /** For each function by name, an unmodifiable map from arguments to results. */
  static Map<String, Map<List<Object>, Object>> write(FunctionTables functions) {
    Map<String, Map<List<Object>, Object>> tables = new LinkedHashMap<>();
    functions
        .entries()
        .forEach(
            (symbol, table) -> {
              Map<List<Object>, Object> calls = new LinkedHashMap<>();
              table.forEach(
                  (at, result) -> calls.put(write(symbol, at), write(result, symbol.result())));
              tables.put(symbol.name(), Collections.unmodifiableMap(calls));
            });
    return Collections.unmodifiableMap(tables);
  }

  private static List<Object> write(Symbol function, List<Value> arguments) {
    return IntStream.range(0, arguments.size())
        .mapToObj(i -> write(arguments.get(i), function.parameters().get(i)))
        .toList();
  }

  /** An unmodifiable map of the values of some names, in the order of their types. */
  static Map<String, Object> write(Map<String, Value> values, Map<String, Type> types) {
    Map<String, Object> objects = new LinkedHashMap<>();
    types.forEach(
        (name, type) -> objects.put(name, write(Objects.requireNonNull(values.get(name)), type)));
    return Collections.unmodifiableMap(objects);
  }

  static Object write(Value value, Type type) {
    if (value instanceof Value.Text text) {
      return text.text();
    } else if (type == AtomType.NUMBER) {
      return value.decimal();
    } else if (value instanceof Value.Int integer) {
      BigInteger number = integer.number();
      return number.bitLength() < Long.SIZE ? Long.valueOf(number.longValue()) : number;
    } else if (value instanceof Value.RecordValue row && type instanceof RecordType record) {
      return record.isTuple()
          ? record.labels().stream().map(at -> write(row.field(at), record.field(at))).toList()
          : write(row.fields(), record.fields());
    } else if (type.isBool()) {
      return !value.members().isEmpty();
    }
    Set<Object> members = new LinkedHashSet<>();
    value.members().forEach(member -> members.add(write(member, type.element())));
    return Collections.unmodifiableSet(members);
  }
}
