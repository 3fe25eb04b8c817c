package beth.data;

import beth.nrc.Type;
import beth.nrc.Type.RecordType;
import beth.nrc.Value;
import beth.nrc.Values;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.util.List;
import java.util.function.Function;

/** Writes values as text that {@link DataReader} reads back. It neither flushes nor closes. */
public final class DataWriter {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .disable(StreamWriteFeature.AUTO_CLOSE_CONTENT)
          .disable(StreamWriteFeature.FLUSH_PASSED_TO_STREAM)
          .build()
          .setRootValueSeparator(null);

  /** A longer number gets an exponent in place of its zeros. */
  private static final int LONGEST_PLAIN = 40;

  private DataWriter() {}

  /** Whether JSON can be written field by field, which keeps large collections out of memory. */
  public static boolean goesByField(Type type) {
    return type instanceof RecordType record
        && !record.isTuple()
        && record.fields().values().stream().anyMatch(Rows::isMany);
  }

  /**
   * Writes a value in any format but Parquet, and returns warnings.
   *
   * @param guard whether cells that a spreadsheet would compute get an apostrophe before them
   */
  public static List<String> write(Rows rows, Type type, Format format, boolean guard, Writer out)
      throws IOException {
    if (format == Format.PARQUET) {
      throw new IllegalArgumentException("Parquet is not text");
    } else if (!format.isJson()) {
      return new CsvWriter(type, format == Format.TSV ? '\t' : ',', guard).write(rows, out);
    }
    try (JsonGenerator json = FACTORY.createGenerator(out)) {
      if (format == Format.JSON) {
        document(rows, type, "", json);
        json.writeRaw('\n');
      } else {
        lines(rows, type, json);
      }
    }
    return List.of();
  }

  /** Writes a record as a JSON object, from the rows of each field. */
  public static void writeObject(Function<String, Rows> fields, RecordType type, Writer out)
      throws IOException {
    try (JsonGenerator json = FACTORY.createGenerator(out)) {
      String before = "{\n  ";
      for (String label : type.fields().keySet()) {
        Rows rows = fields.apply(label);
        if (type.mayLack(label)) {
          Value value = rows.collect(type.field(label));
          if (value.members().isEmpty()) {
            continue;
          }
          rows = Rows.of(value, type.field(label));
        }
        json.writeRaw(before);
        json.writeString(label);
        json.writeRaw(": ");
        document(rows, type.field(label), "  ", json);
        before = ",\n  ";
      }
      json.writeRaw("\n}\n");
    }
  }

  /** A collection has a row on each line. Nothing is written until the rows start to come. */
  private static void document(Rows rows, Type type, String indent, JsonGenerator json)
      throws IOException {
    if (!Rows.isMany(type)) {
      value(rows.collect(type), type, json);
      return;
    }
    boolean map = type instanceof Type.MapType;
    String open = map ? "{" : "[";
    boolean[] started = {false};
    rows.into(
        row -> {
          json.writeRaw((started[0] ? "," : open) + "\n  " + indent);
          if (map) {
            json.writeString(key(row));
            json.writeRaw(": ");
          }
          item(row, type, json);
          started[0] = true;
        });
    json.writeRaw((started[0] ? "\n" + indent : open) + (map ? "}" : "]"));
  }

  /** A map is one object, and so one line. */
  private static void lines(Rows rows, Type type, JsonGenerator json) throws IOException {
    if (!Rows.isMany(type) || type instanceof Type.MapType) {
      value(rows.collect(type), type, json);
      json.writeRaw('\n');
      return;
    }
    rows.into(
        row -> {
          item(row, type, json);
          json.writeRaw('\n');
        });
  }

  /** A value as JSON on one line. */
  static String json(Value value, Type type) throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = FACTORY.createGenerator(text)) {
      value(value, type, json);
    }
    return text.toString();
  }

  /** Writes a value as JSON. */
  public static void value(Value value, Type type, JsonGenerator json) throws IOException {
    if (type instanceof Type.AtomType) {
      atom(value, type, json);
    } else if (type instanceof Type.OptionalType) {
      if (value.members().isEmpty()) {
        json.writeNull();
      } else {
        value(value.members().get(0), type.element(), json);
      }
    } else if (type.isBool()) {
      json.writeBoolean(!value.members().isEmpty());
    } else if (type instanceof RecordType record && !record.isTuple()) {
      json.writeStartObject();
      for (String label : record.fields().keySet()) {
        if (!record.mayLack(label) || !value.field(label).members().isEmpty()) {
          json.writeFieldName(label);
          value(value.field(label), record.field(label), json);
        }
      }
      json.writeEndObject();
    } else if (type instanceof Type.MapType) {
      json.writeStartObject();
      for (Value entry : value.members()) {
        json.writeFieldName(key(entry));
        item(entry, type, json);
      }
      json.writeEndObject();
    } else {
      json.writeStartArray();
      if (type instanceof RecordType tuple) {
        for (String label : tuple.labels()) {
          value(value.field(label), tuple.field(label), json);
        }
      } else {
        for (Value member : value.members()) {
          item(member, type, json);
        }
      }
      json.writeEndArray();
    }
  }

  private static String key(Value entry) {
    return ((Value.Text) entry.field(Type.Keyed.KEY)).text();
  }

  private static void item(Value member, Type collection, JsonGenerator json) throws IOException {
    Value item = collection instanceof Type.Keyed ? member.field(Type.Keyed.VALUE) : member;
    value(item, Site.item(collection), json);
  }

  private static void atom(Value value, Type type, JsonGenerator json) throws IOException {
    if (type.isTime()) {
      json.writeString(Values.iso(value, type));
    } else if (value instanceof Value.Text text) {
      // The default that get gives is empty, which no JSON text is.
      if (type == Type.AtomType.JSON && !text.text().isEmpty()) {
        json.writeRawValue(text.text());
      } else {
        json.writeString(text.text());
      }
    } else if (type != Type.AtomType.NUMBER && value instanceof Value.Int integer) {
      json.writeNumber(integer.number());
    } else {
      String plain = value.decimal().toPlainString();
      String brief = plain.length() > LONGEST_PLAIN ? JsonText.number(plain) : plain;
      json.writeNumber(Scalars.isModerate(brief) ? brief : plain);
    }
  }
}
