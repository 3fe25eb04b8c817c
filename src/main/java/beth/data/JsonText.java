package beth.data;

import beth.nrc.Type;
import beth.nrc.Value;
import beth.syntax.Spelling;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The syntax of JSON: its parser, its faults, and the one text that stands for each value. */
public final class JsonText {
  private static final int DEEPEST = 1000;

  /** The most zeros that are written in place of an exponent. */
  private static final int MOST_ZEROS = 20;

  private static final Pattern NUMBER =
      Pattern.compile("(-?)([0-9]*+)\\.?([0-9]*+)(?:[eE]([+-]?[0-9]++))?");
  private static final Pattern HALF_PAIR = Pattern.compile("\\p{Cs}");

  static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxStringLength(Integer.MAX_VALUE)
                  .maxNameLength(Integer.MAX_VALUE)
                  .maxNumberLength(Integer.MAX_VALUE)
                  .maxNestingDepth(DEEPEST)
                  .build())
          .build();

  private JsonText() {}

  static Fault malformed(JsonProcessingException e) {
    if (e instanceof StreamConstraintsException) {
      return new Fault(
          "arrays and objects nest more than " + DEEPEST + " deep, which is the limit");
    }
    String cause =
        e.getOriginalMessage().replaceAll("(?s)(: (enable|maybe)| \\(for |, from `).*", "");
    return new Fault(
        e instanceof JsonEOFException || cause.contains("end-of-input")
            ? "the JSON ends too early"
            : "this is not valid JSON: " + cause.replaceAll("\\p{Cc}", " "));
  }

  /** The line of a fault, which a parser that read ahead may have met. */
  static int line(JsonProcessingException e, JsonParser parser) {
    return (e.getLocation() == null ? parser.currentLocation() : e.getLocation()).getLineNr();
  }

  /** Moves from the start of a document to the value that these keys lead to. */
  static void descend(JsonParser parser, List<String> keys) throws IOException {
    for (String key : keys) {
      boolean array = parser.hasToken(JsonToken.START_ARRAY);
      boolean nested = array || parser.hasToken(JsonToken.START_OBJECT);
      List<String> others = new ArrayList<>();
      for (int i = 0; ; i++) {
        if (!nested || parser.nextValue().isStructEnd()) {
          throw new Fault(
              "the document has no field " + Fault.quote(key) + Spelling.suggestion(key, others));
        }
        String name = array ? Integer.toString(i) : parser.currentName();
        if (key.equals(name)) {
          break;
        } else if (!array && others.size() < DEEPEST) {
          others.add(name);
        }
        parser.skipChildren();
      }
    }
  }

  /** Reads on from where {@link #descend} led, so that a document that is cut off is refused. */
  static void finish(JsonParser parser, List<String> keys) throws IOException {
    for (int level = keys.size() - 1; level >= 0; level--) {
      while (!parser.nextValue().isStructEnd()) {
        if (keys.get(level).equals(parser.currentName())) {
          throw twice(keys.get(level));
        }
        parser.skipChildren();
      }
    }
    if (parser.nextToken() != null) {
      throw new Fault(
          "more text follows the value; for a row on each line, name the file .jsonl or give"
              + " --format jsonl");
    }
  }

  static Fault twice(String key) {
    return new Fault("it is given twice").inField(key);
  }

  /**
   * The one text of a JSON value.
   *
   * @throws IllegalArgumentException with the cause, if the text is not JSON
   */
  public static String canonical(String json) {
    try {
      return ((Value.Text) JsonReader.parse(json, new Site(Type.AtomType.JSON), new Atoms()))
          .text();
    } catch (Fault e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  /** The value at which the parser stands, with keys sorted and numbers in their shortest form. */
  static String canonical(JsonParser parser) throws IOException {
    if (parser.hasToken(JsonToken.START_ARRAY)) {
      StringJoiner items = new StringJoiner(",", "[", "]");
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(canonical(parser));
      }
      return items.toString();
    } else if (parser.hasToken(JsonToken.START_OBJECT)) {
      Map<String, String> fields = new TreeMap<>();
      while (parser.nextValue() != JsonToken.END_OBJECT) {
        String key = parser.currentName();
        if (fields.put(key, string(key) + ":" + canonical(parser)) != null) {
          throw twice(key);
        }
      }
      return "{" + String.join(",", fields.values()) + "}";
    } else if (parser.hasToken(JsonToken.VALUE_STRING)) {
      return string(parser.getText());
    }
    return parser.currentToken().isNumeric() ? number(parser.getText()) : parser.getText();
  }

  private static String string(String text) {
    String quoted = '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
    return isUnicode(text)
        ? quoted
        : HALF_PAIR
            .matcher(quoted)
            .replaceAll(half -> "\\\\u%04X".formatted((int) half.group().charAt(0)));
  }

  /** Whether the text has no half of a surrogate pair, which an escape can give. */
  static boolean isUnicode(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))
          && Character.isBmpCodePoint(text.codePointAt(i++))) {
        return false;
      }
    }
    return true;
  }

  /** The one spelling of a number. This works on digits, as an exponent may be of any size. */
  static String number(String text) {
    if (text.length() <= MOST_ZEROS && Atoms.isNumeral(text)) {
      return text;
    }
    Matcher parts = NUMBER.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException(text + " is not a number");
    }
    String all = parts.group(2) + parts.group(3);
    int from = 0;
    int to = all.length();
    while (from < to && all.charAt(from) == '0') {
      from++;
    }
    while (from < to && all.charAt(to - 1) == '0') {
      to--;
    }
    BigInteger exponent = parts.group(4) == null ? BigInteger.ZERO : new BigInteger(parts.group(4));
    BigInteger point = exponent.add(BigInteger.valueOf((long) parts.group(2).length() - from));
    return from == to ? "0" : parts.group(1) + placed(all.substring(from, to), point);
  }

  /** Digits with the decimal point after so many of them. */
  private static String placed(String digits, BigInteger point) {
    int at = point.bitLength() < Integer.SIZE ? point.intValue() : Integer.MIN_VALUE;
    if (at < -MOST_ZEROS || at > digits.length() + MOST_ZEROS) {
      String fraction = digits.length() > 1 ? "." + digits.substring(1) : "";
      return digits.charAt(0) + fraction + "e" + point.subtract(BigInteger.ONE);
    } else if (at <= 0) {
      return "0." + "0".repeat(-at) + digits;
    }
    return at < digits.length()
        ? digits.substring(0, at) + "." + digits.substring(at)
        : digits + "0".repeat(at - digits.length());
  }
}
