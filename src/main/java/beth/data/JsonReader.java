package beth.data;

import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Type.RecordType;
import beth.nrc.Value;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads JSON and JSON Lines against a type. */
final class JsonReader {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .build();

  /** Floating point holds every integer of this many digits. A longer one may have been rounded. */
  private static final int EXACT_DIGITS = 15;

  private static final int KEYS_REMEMBERED = 10_000;

  private record Key(RecordType type, String name) {}

  private final JsonParser parser;
  private final Atoms atoms;
  private final Map<Key, List<String>> meanings = new HashMap<>();
  private long row;

  private JsonReader(JsonParser parser, Atoms atoms) {
    this.parser = parser;
    this.atoms = atoms;
  }

  /** Reads a file: one value, or if {@code lines} one row after another. */
  static void read(String name, Reader text, boolean lines, Type type, Atoms atoms, Rows.Sink sink)
      throws IOException {
    try (JsonParser parser = FACTORY.createParser(text)) {
      JsonReader reader = new JsonReader(parser, atoms);
      try {
        reader.rows(lines, type, sink);
      } catch (Fault e) {
        throw e.at(name, reader.row, parser.currentTokenLocation().getLineNr());
      } catch (JsonProcessingException e) {
        throw malformed(e).at(name, reader.row, parser.currentLocation().getLineNr());
      }
    }
  }

  /** Reads a short text that holds one value. */
  static Value parse(String text, Type type, Atoms atoms) {
    try (JsonParser parser = FACTORY.createParser(text)) {
      JsonReader reader = new JsonReader(parser, atoms);
      parser.nextToken();
      Value value = reader.value(type);
      reader.end();
      return value;
    } catch (JsonProcessingException e) {
      throw malformed(e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Fault malformed(JsonProcessingException e) {
    String cause =
        e.getOriginalMessage().replaceAll("(?s)(: (enable|maybe)| \\(for |, from `).*", "");
    return new Fault(
        e instanceof JsonEOFException || cause.contains("end-of-input")
            ? "the JSON ends too early"
            : "this is not valid JSON: " + cause.replaceAll("\\p{Cc}", " "));
  }

  private void rows(boolean lines, Type type, Rows.Sink sink) throws IOException {
    JsonToken first = parser.nextToken();
    if (!type.isCollection()) {
      sink.accept(value(type));
    } else if (lines && (first != JsonToken.START_ARRAY || isArray(type.element()))) {
      for (JsonToken token = first; token != null; token = parser.nextToken()) {
        row++;
        sink.accept(value(type.element()));
      }
    } else if (first == JsonToken.START_ARRAY) {
      for (row = 1; parser.nextToken() != JsonToken.END_ARRAY; row++) {
        sink.accept(value(type.element()));
      }
    } else if (first == null) {
      throw new Fault("the file is empty; a collection with no rows is written []");
    } else {
      throw expected("an array of rows (or name the file .jsonl, if it has a row on each line)");
    }
    row = 0;
    end();
  }

  private static boolean isArray(Type type) {
    return type instanceof RecordType record ? record.isTuple() : type.isCollection();
  }

  private void end() throws IOException {
    if (parser.nextToken() != null) {
      throw new Fault("more text follows the value; a file with a row on each line ends in .jsonl");
    }
  }

  private Value value(Type type) throws IOException {
    JsonToken token = parser.currentToken();
    if (type instanceof AtomType atom) {
      return atom(atom);
    } else if (type instanceof RecordType record) {
      if (token == JsonToken.START_OBJECT) {
        return object(record);
      } else if (token == JsonToken.START_ARRAY && record.isTuple()) {
        return tuple(record);
      }
      throw expected(record.isTuple() ? "an array of " + record.labels().size() : "an object");
    } else if (type.isBool()) {
      if (token == null || !token.isBoolean()) {
        throw expected("true or false");
      }
      return Value.SetValue.of(token == JsonToken.VALUE_TRUE);
    } else if (token != JsonToken.START_ARRAY) {
      throw expected("an array");
    }
    List<Value> members = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      try {
        members.add(value(type.element()));
      } catch (Fault e) {
        throw e.inMember(members.size() + 1);
      }
    }
    return new Value.SetValue(members);
  }

  private Value atom(AtomType type) throws IOException {
    JsonToken token = parser.currentToken();
    if (type == AtomType.NUMBER && token != null && token.isNumeric()) {
      return Scalars.number(parser.getText());
    }
    BigInteger number = type == AtomType.STRING ? null : integer();
    Value atom;
    if (token == JsonToken.VALUE_STRING && !type.isNumeric()) {
      atom = new Value.Text(wellFormed(parser.getText()));
    } else if (number != null) {
      atom = type == AtomType.INT ? Scalars.bounded(number) : new Value.Int(number);
    } else {
      throw expected(
          switch (type) {
            case ATOM -> "a string or an integer";
            case STRING, DATE, TIMESTAMP, JSON -> "a string";
            case NUMBER -> "a number";
            case INT -> "an integer";
          });
    }
    if (type == AtomType.ATOM) {
      atoms.saw(atom);
    }
    return atom;
  }

  private @Nullable BigInteger integer() throws IOException {
    if (parser.hasToken(JsonToken.VALUE_NUMBER_INT)) {
      return parser.getBigIntegerValue();
    } else if (!parser.hasToken(JsonToken.VALUE_NUMBER_FLOAT)) {
      return null;
    }
    try {
      BigDecimal number = new BigDecimal(parser.getText()).stripTrailingZeros();
      boolean whole =
          number.scale() <= 0 && (long) number.precision() - number.scale() <= EXACT_DIGITS;
      return whole ? number.toBigInteger() : null;
    } catch (NumberFormatException | ArithmeticException e) {
      return null;
    }
  }

  private static String wellFormed(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))
          && Character.isBmpCodePoint(text.codePointAt(i++))) {
        throw new Fault("the string holds half of a surrogate pair, which is not Unicode text");
      }
    }
    return text;
  }

  private Value tuple(RecordType type) throws IOException {
    Map<String, Value> fields = new HashMap<>();
    for (String label : type.labels()) {
      if (parser.nextToken() == JsonToken.END_ARRAY) {
        throw new Fault("the value is missing").inField(label);
      }
      fields.put(label, field(type, label));
    }
    if (parser.nextToken() != JsonToken.END_ARRAY) {
      throw new Fault("expected an array of " + fields.size() + ", found a longer one");
    }
    return new Value.RecordValue(fields);
  }

  private Value object(RecordType type) throws IOException {
    Map<String, Value> fields = new HashMap<>();
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      parser.nextToken();
      List<String> labels = type.fields().containsKey(key) ? List.of(key) : meaning(type, key);
      if (labels.isEmpty()) {
        parser.skipChildren();
      } else if (fields.put(labels.get(0), field(type, labels.get(0))) != null) {
        throw new Fault("it is given twice, here as " + Fault.quote(key)).inField(labels.get(0));
      }
    }
    for (String label : type.fields().keySet()) {
      if (!fields.containsKey(label)) {
        throw new Fault("the value is missing").inField(label);
      }
    }
    return new Value.RecordValue(fields);
  }

  /** The label that a key spells in another way, if there is one. */
  private List<String> meaning(RecordType type, String key) {
    if (meanings.size() > KEYS_REMEMBERED) {
      meanings.clear();
    }
    return meanings.computeIfAbsent(
        new Key(type, key),
        absent ->
            type.labels().stream()
                .filter(label -> !FieldFinder.find(label, type.labels(), List.of(key)).isEmpty())
                .toList());
  }

  private Value field(RecordType type, String label) throws IOException {
    try {
      return value(type.field(label));
    } catch (Fault e) {
      throw e.inField(label);
    }
  }

  private Fault expected(String wanted) throws IOException {
    JsonToken token = parser.currentToken();
    String found =
        token == null
            ? "nothing"
            : switch (token) {
              case START_ARRAY -> "an array";
              case START_OBJECT -> "an object";
              case VALUE_STRING -> "the string " + Fault.quote(parser.getText());
              case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT ->
                  "the number " + Fault.quote(parser.getText());
              default -> parser.getText();
            };
    return new Fault("expected " + wanted + ", found " + found);
  }
}
