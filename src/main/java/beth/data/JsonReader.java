package beth.data;

import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Type.RecordType;
import beth.nrc.Value;
import beth.nrc.Values;
import beth.syntax.Printer;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads JSON and JSON Lines against a type. */
final class JsonReader {
  /** Floating point holds every integer of this many digits. A longer one may have been rounded. */
  private static final int EXACT_DIGITS = 15;

  private final JsonParser parser;
  private final Atoms atoms;
  private final KeySurvey survey;
  private long row;

  private JsonReader(JsonParser parser, Atoms atoms, KeySurvey survey) {
    this.parser = parser;
    this.atoms = atoms;
    this.survey = survey;
  }

  /** Reads a file, or one field of it. The name of the input may say which field. */
  static void read(
      TextFile file,
      Reader text,
      String name,
      Site site,
      Atoms atoms,
      Losses losses,
      DataReader.Receiver receiver)
      throws IOException {
    try (JsonParser parser = JsonText.FACTORY.createParser(text)) {
      KeySurvey survey = new KeySurvey(file::open);
      JsonReader reader = new JsonReader(parser, atoms, survey);
      try {
        parser.nextToken();
        List<String> field = file.field;
        if (field.isEmpty()
            && file.format == Format.JSON
            && isArray(site.type)
            && Rows.isMany(site.type)
            && parser.hasToken(JsonToken.START_OBJECT)) {
          field = survey.fieldOfRows(name, Site.item(site.type), losses);
        }
        JsonText.descend(parser, field);
        survey.startAt(field);
        reader.whole(site, file.format == Format.JSONL, receiver);
        reader.row = 0;
        JsonText.finish(parser, field);
      } catch (Fault e) {
        throw e.at(file.name, reader.row, parser.currentTokenLocation().getLineNr());
      } catch (JsonProcessingException e) {
        throw JsonText.malformed(e).at(file.name, reader.row, JsonText.line(e, parser));
      }
    }
  }

  /** Reads a short text that holds one value. */
  static Value parse(String text, Site site, Atoms atoms) {
    try (JsonParser parser = JsonText.FACTORY.createParser(text)) {
      KeySurvey survey = new KeySurvey(() -> new StringReader(text));
      survey.omit(site.steps.size());
      parser.nextToken();
      Value value = new JsonReader(parser, atoms, survey).value(site);
      if (parser.nextToken() != null) {
        throw new Fault("more text follows the value");
      }
      return value;
    } catch (JsonProcessingException e) {
      throw JsonText.malformed(e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void whole(Site site, boolean lines, DataReader.Receiver receiver) throws IOException {
    Type type = site.type;
    JsonToken first = parser.currentToken();
    if (DataWriter.goesByField(type) && first == JsonToken.START_OBJECT) {
      receiver.whole(Rows.of(object(site, receiver), type));
    } else if (!Rows.isMany(type)) {
      receiver.whole(Rows.of(value(site), type));
    } else if (!isArray(type)) {
      receiver.whole(sink -> members(site, true, sink));
    } else if (lines && (first != JsonToken.START_ARRAY || mayBeArray(Site.item(type)))) {
      survey.omit(1);
      receiver.whole(site.counted(sink -> rows(site, first, null, sink)));
    } else if (first == JsonToken.START_ARRAY) {
      row = 1;
      receiver.whole(
          site.counted(sink -> rows(site, parser.nextToken(), JsonToken.END_ARRAY, sink)));
    } else if (first == null) {
      throw new Fault("the file is empty; a collection with no rows is written []");
    } else {
      throw expected("an array of rows (for a row on each line, give --format jsonl)");
    }
  }

  private void rows(Site site, @Nullable JsonToken first, @Nullable JsonToken last, Rows.Sink sink)
      throws IOException {
    row = 1;
    for (JsonToken token = first; token != last; token = parser.nextToken()) {
      sink.accept(site.member(row - 1, value(site.part(Site.ANY))));
      row++;
    }
  }

  private static boolean isArray(Type type) {
    return type instanceof RecordType record
        ? record.isTuple()
        : Rows.isMany(type) && !(type instanceof Type.MapType);
  }

  private static boolean mayBeArray(Type type) {
    return type instanceof Type.OptionalType
        ? mayBeArray(type.element())
        : type == AtomType.JSON || isArray(type);
  }

  private Value value(Site site) throws IOException {
    Type type = site.type;
    JsonToken token = parser.currentToken();
    if (type instanceof AtomType atom) {
      return atom(atom, site);
    } else if (type instanceof Type.OptionalType) {
      boolean none =
          token == JsonToken.VALUE_NULL && !(type.element() instanceof Type.OptionalType);
      return none ? Values.NULL : Values.some(value(site.part(Site.ANY)));
    } else if (type instanceof RecordType record) {
      if (token == JsonToken.START_OBJECT) {
        return object(site, null);
      } else if (token == JsonToken.START_ARRAY && record.isTuple()) {
        return tuple(site, record);
      }
      throw expected(record.isTuple() ? "an array of " + record.labels().size() : "an object");
    } else if (type.isBool()) {
      if (token == null || !token.isBoolean()) {
        throw expected("true or false");
      }
      return Value.SetValue.of(token == JsonToken.VALUE_TRUE);
    }
    List<Value> members = new ArrayList<>();
    members(site, false, members::add);
    Value set = new Value.SetValue(members);
    site.repeats += members.size() - set.members().size();
    return set;
  }

  /**
   * Passes on the members of a set, or the entries of a list or a map.
   *
   * @param table whether an engine will sort them, which it does by their fields as written
   */
  private void members(Site site, boolean table, Rows.Sink sink) throws IOException {
    boolean array = isArray(site.type);
    if (!parser.hasToken(array ? JsonToken.START_ARRAY : JsonToken.START_OBJECT)) {
      throw expected(array ? "an array" : "an object");
    }
    Set<String> keys = new HashSet<>();
    Value previous = null;
    boolean sorted = true;
    for (long i = 0; !parser.nextValue().isStructEnd(); i++) {
      String key = array ? null : unicode(parser.currentName());
      Value item;
      try {
        item = value(site.part(Site.ANY));
      } catch (Fault e) {
        throw key == null ? e.inMember(i + 1) : e.inField(key);
      }
      if (key != null && !keys.add(key)) {
        throw JsonText.twice(key);
      } else if (sorted && previous != null && !(site.type instanceof Type.Keyed)) {
        sorted =
            table ? isInOrder(previous, item, site.type.element()) : previous.compareTo(item) <= 0;
      }
      previous = item;
      sink.accept(key == null ? site.member(i, item) : Values.entry(new Value.Text(key), item));
    }
    site.unordered += sorted ? 0 : 1;
  }

  private static boolean isInOrder(Value first, Value second, Type type) {
    for (String label : CsvColumn.labels(type)) {
      if (!first.field(label).equals(second.field(label))) {
        return first.field(label).compareTo(second.field(label)) < 0;
      }
    }
    return first.compareTo(second) <= 0;
  }

  private Value atom(AtomType type, Site site) throws IOException {
    JsonToken token = parser.currentToken();
    Value atom = null;
    if (token != null && type == AtomType.JSON) {
      atom = new Value.Text(JsonText.canonical(parser));
    } else if (token == JsonToken.VALUE_STRING
        && (type == AtomType.DATE || type == AtomType.TIMESTAMP)) {
      atom = Scalars.time(parser.getText(), site);
    } else if (token == JsonToken.VALUE_STRING && !type.isNumeric()) {
      atom = new Value.Text(unicode(parser.getText()));
    } else if (token != null && token.isNumeric() && type == AtomType.NUMBER) {
      atom = Scalars.number(parser.getText());
    } else if (type == AtomType.INT || type == AtomType.ATOM) {
      BigInteger number = integer();
      if (number != null) {
        atom = type == AtomType.INT ? Scalars.bounded(number) : new Value.Int(number);
      }
    }
    if (atom == null) {
      throw expected(
          switch (type) {
            case ATOM -> "a string or an integer";
            case STRING -> "a string";
            case NUMBER -> "a number";
            case INT -> "an integer";
            case DATE -> "a date in quotes";
            case TIMESTAMP -> "a date and time in quotes";
            case JSON -> "a value";
          });
    } else if (type == AtomType.ATOM) {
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
    String number = JsonText.number(parser.getText());
    boolean whole = Atoms.isNumeral(number) && number.replace("-", "").length() <= EXACT_DIGITS;
    return whole ? new BigInteger(number) : null;
  }

  private static String unicode(String text) {
    if (!JsonText.isUnicode(text)) {
      throw new Fault("the string holds half of a surrogate pair, which is not Unicode text");
    }
    return text;
  }

  private Value tuple(Site site, RecordType type) throws IOException {
    Map<String, Value> fields = new HashMap<>();
    for (String label : type.labels()) {
      if (parser.nextToken() == JsonToken.END_ARRAY) {
        throw new Fault("the value is missing").inField(label);
      }
      fields.put(label, field(site, label, null));
    }
    if (parser.nextToken() != JsonToken.END_ARRAY) {
      throw new Fault("expected an array of " + fields.size() + ", found a longer one");
    }
    return new Value.RecordValue(fields);
  }

  /** A record. If there is a receiver, it gets the collections, and they are left empty here. */
  private Value object(Site site, DataReader.@Nullable Receiver receiver) throws IOException {
    RecordType type = (RecordType) site.type;
    Map<String, Value> fields = new HashMap<>();
    site.objects++;
    while (parser.nextValue() != JsonToken.END_OBJECT) {
      String key = parser.currentName();
      String label = type.fields().containsKey(key) ? key : survey.label(site, key);
      if (label == null) {
        site.undeclared(key).skim(parser);
      } else if (fields.put(label, field(site, label, receiver)) != null) {
        throw JsonText.twice(label);
      }
    }
    for (String label : type.fields().keySet()) {
      if (fields.putIfAbsent(label, Values.NULL) == null && !type.mayLack(label)) {
        if (!(type.field(label) instanceof Type.OptionalType)) {
          String hint = "; " + Printer.label(label) + "?: in the type allows that";
          throw new Fault("the value is missing" + hint).inField(label);
        }
        site.part(label).mistaken++;
      }
    }
    return new Value.RecordValue(fields);
  }

  private Value field(Site record, String label, DataReader.@Nullable Receiver receiver)
      throws IOException {
    Site site = record.part(label);
    try {
      if (receiver != null && Rows.isMany(site.type)) {
        receiver.field(label, site.counted(sink -> members(site, true, sink)));
        return Value.SetValue.EMPTY;
      }
      Value value = value(site);
      if (((RecordType) record.type).mayLack(label) && value.members().isEmpty()) {
        site.mistaken++;
      }
      return value;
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
              case VALUE_NULL -> "null; a ? after the type allows that";
              default -> parser.getText();
            };
    return new Fault("expected " + wanted + ", found " + found);
  }
}
