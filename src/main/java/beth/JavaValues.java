package beth;

import beth.data.JsonText;
import beth.nrc.FunctionTables;
import beth.nrc.Functions;
import beth.nrc.Symbol;
import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Type.RecordType;
import beth.nrc.Value;
import beth.nrc.Values;
import beth.syntax.Printer;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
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
    } else if (type instanceof Type.OptionalType) {
      return object == null || (type.equals(Type.json()) && "null".equals(object))
          ? Values.NULL
          : Values.some(read(object, type.element(), place));
    } else if (type instanceof Type.ListType list) {
      if (object instanceof List<?> items) {
        return Values.list(members(items, list.item(), place));
      }
      throw expected("a List", object, type, place);
    } else if (type instanceof Type.MapType map) {
      return map(object, map, place);
    } else if (type.isBool()) {
      if (object instanceof Boolean truth) {
        return Value.SetValue.of(truth);
      }
      throw expected("a Boolean", object, type, place);
    } else if (object instanceof Collection<?> collection) {
      return new Value.SetValue(members(collection, type.element(), place));
    }
    throw expected("a Collection", object, type, place);
  }

  private static List<Value> members(Collection<?> objects, Type type, String place) {
    List<Value> members = new ArrayList<>();
    for (Object member : objects) {
      members.add(read(member, type, place + "[" + members.size() + "]"));
    }
    return members;
  }

  private static Value map(@Nullable Object object, Type.MapType type, String place) {
    if (!(object instanceof Map<?, ?> map)) {
      throw expected("a Map", object, type, place);
    }
    Map<String, Value> items = new LinkedHashMap<>();
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      if (!(entry.getKey() instanceof String key)) {
        throw expected("a String as each key", entry.getKey(), type, place);
      }
      items.put(key, read(entry.getValue(), type.item(), place + "." + key));
    }
    return Values.map(items);
  }

  private static Value atom(@Nullable Object object, AtomType type, String place) {
    boolean whole = type.isNumeric() || type == AtomType.ATOM;
    if ((type == AtomType.ATOM || type == AtomType.STRING) && object instanceof String text) {
      return new Value.Text(text);
    } else if (type == AtomType.NUMBER && object instanceof BigDecimal number) {
      return Value.number(number);
    } else if (whole && object instanceof BigInteger number) {
      return new Value.Int(number);
    } else if (whole && isPrimitiveInteger(object)) {
      return Value.Int.of(((Number) Objects.requireNonNull(object)).longValue());
    } else if (type == AtomType.DATE && object instanceof LocalDate date) {
      return Values.date(date);
    } else if (type == AtomType.TIMESTAMP && object instanceof Instant instant) {
      return Values.timestamp(instant);
    } else if (type == AtomType.JSON && object instanceof String text) {
      try {
        return new Value.Text(JsonText.canonical(text));
      } catch (IllegalArgumentException e) {
        throw mismatch(place, String.valueOf(e.getMessage()));
      }
    }
    String wanted =
        switch (type) {
          case STRING -> "a String";
          case NUMBER -> "a BigDecimal or an integer";
          case INT -> "an Integer, a Long or a BigInteger";
          case ATOM -> "a String or an integer";
          case DATE -> "a LocalDate";
          case TIMESTAMP -> "an Instant";
          case JSON -> "a String of JSON text";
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
      boolean absent =
          entry.getValue() == null
              && type.mayLack(label)
              && !(type.present(label) instanceof Type.OptionalType);
      if (!absent) {
        Value present = read(entry.getValue(), type.present(label), place + "." + label);
        fields.put(label, type.mayLack(label) ? Values.some(present) : present);
      }
    }
    type.omissible().forEach(label -> fields.putIfAbsent(label, Values.NULL));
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
                  (at, result) -> calls.put(write(symbol, at), atom(result, symbol.result())));
              tables.put(symbol.name(), Collections.unmodifiableMap(calls));
            });
    return Collections.unmodifiableMap(tables);
  }

  private static List<Object> write(Symbol function, List<Value> arguments) {
    return IntStream.range(0, arguments.size())
        .mapToObj(i -> atom(arguments.get(i), function.parameters().get(i)))
        .toList();
  }

  /** An unmodifiable map of the values of some names, in the order of their types. */
  static Map<String, @Nullable Object> write(Map<String, Value> values, Map<String, Type> types) {
    Map<String, @Nullable Object> objects = new LinkedHashMap<>();
    types.forEach(
        (name, type) -> objects.put(name, write(Objects.requireNonNull(values.get(name)), type)));
    return Collections.unmodifiableMap(objects);
  }

  static @Nullable Object write(Value value, Type type) {
    if (type instanceof AtomType) {
      return atom(value, type);
    } else if (type instanceof Type.OptionalType) {
      return value.members().isEmpty() ? null : write(value.members().get(0), type.element());
    } else if (value instanceof Value.RecordValue row && type instanceof RecordType record) {
      Map<String, Type> present = new LinkedHashMap<>(record.fields());
      present
          .keySet()
          .removeIf(label -> record.mayLack(label) && row.field(label).equals(Values.NULL));
      return record.isTuple()
          ? record.labels().stream().map(at -> write(row.field(at), record.field(at))).toList()
          : write(row.fields(), present);
    } else if (type instanceof Type.ListType list) {
      return Values.items(value).stream().map(item -> write(item, list.item())).toList();
    } else if (type instanceof Type.MapType map) {
      Map<String, @Nullable Object> items = new LinkedHashMap<>();
      for (Value entry : value.members()) {
        items.put(
            ((Value.Text) entry.field(Type.Keyed.KEY)).text(),
            write(entry.field(Type.Keyed.VALUE), map.item()));
      }
      return Collections.unmodifiableMap(items);
    } else if (type.isBool()) {
      return !value.members().isEmpty();
    }
    Set<@Nullable Object> members = new LinkedHashSet<>();
    value.members().forEach(member -> members.add(write(member, type.element())));
    return Collections.unmodifiableSet(members);
  }

  private static Object atom(Value value, Type type) {
    if (value instanceof Value.Text text) {
      return text.text();
    } else if (type.isTime()) {
      return type == AtomType.DATE ? Values.toDate(value) : Values.toInstant(value);
    } else if (type != AtomType.NUMBER && value instanceof Value.Int integer) {
      BigInteger number = integer.number();
      return number.bitLength() < Long.SIZE ? Long.valueOf(number.longValue()) : number;
    }
    return value.decimal();
  }
}
