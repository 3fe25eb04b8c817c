package beth.data;

import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Type.RecordType;
import beth.nrc.Values;
import beth.syntax.Printer;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.math.BigInteger;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjLongConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the values at one place of a file have in common, from which their type follows. */
final class Shape {
  /** An object with more keys than this is a map, so that memory does not grow with the file. */
  private static final int MOST_FIELDS = 2000;

  /** Below this depth all is {@code Json}: such data is a tree, which no type describes. */
  private static final int DEEPEST = 24;

  private static final Pattern NUMBER =
      Pattern.compile("-?(0|[1-9][0-9]*+)(\\.[0-9]++)?([eE][+-]?[0-9]++)?");

  private enum Kind {
    BOOL,
    INT,
    NUMBER,
    DATE,
    TIMESTAMP,
    STRING,
    /** Strings and integers together. */
    ATOM,
    ARRAY,
    OBJECT,
    /** A value that only {@code Json} holds. */
    ODD
  }

  private final Set<Kind> kinds = EnumSet.noneOf(Kind.class);
  private final Map<String, Shape> fields = new LinkedHashMap<>();
  private @Nullable Shape items;

  /** The values of all keys, once there are too many to tell apart. */
  private @Nullable Shape values;

  private long count;
  private long nulls;
  private long objects;

  /** Whether the values are cells, in which any kind may be text. */
  private boolean cells;

  private boolean emptyStrings;

  long count() {
    return cells ? count - nulls : count;
  }

  /** Takes in a cell of a table, and gives a hash that is the same for equal values of any type. */
  long cell(@Nullable String text) {
    cells = true;
    count++;
    if (text == null || text.isEmpty()) {
      nulls += text == null ? 1 : 0;
      emptyStrings |= text != null;
      return 0;
    } else if (isNumber(text)) {
      return number(text);
    } else if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      kinds.add(Kind.BOOL);
      return text.length();
    }
    return string(text);
  }

  static boolean isNumber(String text) {
    return !text.isEmpty()
        && Character.isDigit(text.charAt(text.length() - 1))
        && NUMBER.matcher(text).matches();
  }

  /** Takes in the value of a field that is dropped, where a repeated key does no harm. */
  void skim(JsonParser parser) throws IOException {
    read(parser, 0, false, (key, hash) -> {});
  }

  /**
   * Takes in the value at which the parser stands, and gives a hash that is the same for equal
   * values. If it is an object, the listener gets the hash of each field.
   */
  long read(JsonParser parser, ObjLongConsumer<String> listener) throws IOException {
    return read(parser, 0, true, listener);
  }

  private long read(JsonParser parser, int depth, boolean strict, ObjLongConsumer<String> listener)
      throws IOException {
    count++;
    JsonToken token = parser.currentToken();
    if (token.isStructStart() && depth > DEEPEST) {
      kinds.add(Kind.ODD);
      return Hashes.of(JsonText.canonical(parser));
    } else if (token == JsonToken.START_OBJECT) {
      return object(parser, depth, strict, listener);
    } else if (token == JsonToken.START_ARRAY) {
      kinds.add(Kind.ARRAY);
      long hash = 1;
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        hash = Hashes.pair(hash, items().read(parser, depth + 1, strict, (key, field) -> {}));
      }
      return hash;
    } else if (token.isNumeric()) {
      return number(parser.getText());
    } else if (token == JsonToken.VALUE_STRING) {
      return ~string(parser.getText());
    } else if (token.isBoolean()) {
      kinds.add(Kind.BOOL);
    } else {
      nulls++;
    }
    return Hashes.of(parser.getText());
  }

  private long object(
      JsonParser parser, int depth, boolean strict, ObjLongConsumer<String> listener)
      throws IOException {
    kinds.add(Kind.OBJECT);
    objects++;
    Set<String> keys = new HashSet<>();
    long sum = 0;
    while (parser.nextValue() != JsonToken.END_OBJECT) {
      String key = parser.currentName();
      if (strict && !keys.add(key)) {
        throw JsonText.twice(key);
      } else if (!JsonText.isUnicode(key)) {
        kinds.add(Kind.ODD);
      }
      long hash = field(key).read(parser, depth + 1, strict, (inner, field) -> {});
      listener.accept(key, hash);
      sum += Hashes.pair(Hashes.of(key), hash);
    }
    return Hashes.pair(2, sum);
  }

  private long number(String text) {
    boolean whole =
        Atoms.isNumeral(text)
            && (text.length() < 19 || new BigInteger(text).bitLength() < Long.SIZE);
    kinds.add(whole ? Kind.INT : Scalars.isModerate(text) ? Kind.NUMBER : Kind.ODD);
    return Hashes.of(JsonText.number(text));
  }

  private long string(String text) {
    if (!JsonText.isUnicode(text)) {
      kinds.add(Kind.ODD);
    } else if (!kinds.contains(Kind.STRING)) {
      kinds.add(
          isWritten(text, AtomType.DATE)
              ? Kind.DATE
              : isWritten(text, AtomType.TIMESTAMP) ? Kind.TIMESTAMP : Kind.STRING);
    }
    return Hashes.of(text);
  }

  /** Whether a date or a time would be written just as this text has it. */
  private static boolean isWritten(String text, AtomType type) {
    return text.length() >= "1970-01-01".length()
        && text.charAt("1970".length()) == '-'
        && text.endsWith("Z") == (type == AtomType.TIMESTAMP)
        && Values.parse(text, type).filter(time -> Values.iso(time, type).equals(text)).isPresent();
  }

  private Shape items() {
    if (items == null) {
      items = new Shape();
    }
    return items;
  }

  private Shape field(String key) {
    if (fields.size() > MOST_FIELDS) {
      collapse();
    }
    return values != null ? values : fields.computeIfAbsent(key, name -> new Shape());
  }

  private Shape collapse() {
    Shape all = merged();
    values = all;
    fields.clear();
    return all;
  }

  /** The values of all keys together. */
  private Shape merged() {
    Shape all = values != null ? values : new Shape();
    fields.values().forEach(all::add);
    return all;
  }

  private void add(Shape other) {
    kinds.addAll(other.kinds);
    count += other.count;
    nulls += other.nulls;
    objects += other.objects;
    if (other.items != null) {
      items().add(other.items);
    }
    if (other.values != null) {
      collapse().add(other.values);
    }
    other.fields.forEach((key, shape) -> field(key).add(shape));
  }

  /** The type of a column, in which any value may stand as text. */
  Type cellType() {
    Set<Kind> seen = widened();
    if (seen.size() != 1
        || seen.contains(Kind.STRING)
        || seen.contains(Kind.ODD)
        || seen.contains(Kind.ATOM)) {
      return nulls > 0 ? Type.optional(AtomType.STRING) : AtomType.STRING;
    }
    return type();
  }

  /** The narrowest type that holds all the values, and gives each back as it was. */
  Type type() {
    Set<Kind> seen = widened();
    if (seen.size() != 1) {
      return Type.json();
    }
    Type type =
        switch (seen.iterator().next()) {
          case BOOL -> Type.SetType.BOOL;
          case INT -> AtomType.INT;
          case NUMBER -> AtomType.NUMBER;
          case DATE -> AtomType.DATE;
          case TIMESTAMP -> AtomType.TIMESTAMP;
          case STRING -> AtomType.STRING;
          case ATOM -> AtomType.ATOM;
          case ARRAY -> new Type.ListType(items().type());
          case OBJECT -> objectType();
          case ODD -> Type.json();
        };
    return nulls > 0 || emptyStrings ? Type.optional(type) : type;
  }

  /** The kinds, without those that another can hold. */
  private Set<Kind> widened() {
    Set<Kind> seen = EnumSet.copyOf(kinds);
    if (seen.contains(Kind.NUMBER)) {
      seen.remove(Kind.INT);
    }
    if (seen.contains(Kind.STRING) || (seen.contains(Kind.DATE) && seen.contains(Kind.TIMESTAMP))) {
      seen.removeAll(EnumSet.of(Kind.DATE, Kind.TIMESTAMP));
      seen.add(Kind.STRING);
    }
    return seen.equals(EnumSet.of(Kind.INT, Kind.STRING)) ? EnumSet.of(Kind.ATOM) : seen;
  }

  private Type objectType() {
    Shape all = merged();
    if (values != null || presence().isMap(all.widened().size() == 1, all.presence())) {
      return new Type.MapType(all.type());
    }
    Map<String, Type> types = new LinkedHashMap<>();
    Set<String> omissible = new HashSet<>();
    fields.forEach(
        (key, shape) -> {
          types.put(
              key, shape.count < objects ? new Type.OptionalType(shape.type()) : shape.type());
          if (shape.count < objects) {
            omissible.add(key);
          }
        });
    return new RecordType(types, omissible);
  }

  private KeyCounts presence() {
    Map<String, Long> counts = new LinkedHashMap<>();
    fields.forEach((key, shape) -> counts.put(key, shape.count));
    return new KeyCounts(objects, counts);
  }

  /** These values as a field of a record, of which there were so many. */
  String declaration(String key, long records) {
    return key.isEmpty()
        ? "a map"
        : Printer.label(key)
            + (count < records ? "?: " : ": ")
            + Printer.type(cells ? cellType() : type());
  }
}
