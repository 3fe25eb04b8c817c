package beth.data;

import beth.nrc.Type;
import beth.nrc.Type.RecordType;
import beth.nrc.Value;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;

/** Writes values as text that {@link DataReader} reads back. It neither flushes nor closes. */
public final class DataWriter {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .disable(StreamWriteFeature.AUTO_CLOSE_CONTENT)
          .disable(StreamWriteFeature.FLUSH_PASSED_TO_STREAM)
          .build()
          .setRootValueSeparator(null);

  private DataWriter() {}

  /** Whether JSON can be written field by field, which keeps large collections out of memory. */
  public static boolean goesByField(Type type) {
    return type instanceof RecordType record
        && !record.isTuple()
        && record.fields().values().stream().anyMatch(Type::isCollection);
  }

  /** Writes a value in any format but Parquet. */
  public static void write(Rows rows, Type type, Format format, Writer out) throws IOException {
    switch (format) {
      case CSV -> table(rows, Rows.rowType(type), ',', out);
      case TSV -> table(rows, Rows.rowType(type), '\t', out);
      case JSON, JSON_LINES -> {
        try (JsonGenerator json = FACTORY.createGenerator(out)) {
          if (format == Format.JSON) {
            document(rows, type, "", json);
            json.writeRaw('\n');
          } else {
            lines(rows, Rows.rowType(type), json);
          }
        }
      }
      case PARQUET -> throw new IllegalArgumentException("Parquet is not text");
    }
  }

  /** Writes a record as a JSON object, from the rows of each field. */
  public static void writeObject(Function<String, Rows> fields, RecordType type, Writer out)
      throws IOException {
    try (JsonGenerator json = FACTORY.createGenerator(out)) {
      String before = "{\n  ";
      for (String label : type.fields().keySet()) {
        json.writeRaw(before);
        json.writeString(label);
        json.writeRaw(": ");
        document(fields.apply(label), type.field(label), "  ", json);
        before = ",\n  ";
      }
      json.writeRaw("\n}\n");
    }
  }

  /** An array has a row on each line. Nothing is written until the rows start to come. */
  private static void document(Rows rows, Type type, String indent, JsonGenerator json)
      throws IOException {
    if (!type.isCollection()) {
      value(rows.collect(type), type, json);
      return;
    }
    boolean[] started = {false};
    rows.into(
        row -> {
          json.writeRaw(started[0] ? ",\n  " : "[\n  ");
          json.writeRaw(indent);
          value(row, type.element(), json);
          started[0] = true;
        });
    json.writeRaw(started[0] ? "\n" + indent + "]" : "[]");
  }

  private static void lines(Rows rows, Type type, JsonGenerator json) throws IOException {
    rows.into(
        row -> {
          value(row, type, json);
          json.writeRaw('\n');
        });
  }

  private static void value(Value value, Type type, JsonGenerator json) throws IOException {
    if (value instanceof Value.Text text) {
      json.writeString(text.text());
    } else if (value instanceof Value.Int integer) {
      json.writeNumber(integer.number());
    } else if (value instanceof Value.Decimal) {
      json.writeNumber(value.decimal().toPlainString());
    } else if (type.isBool()) {
      json.writeBoolean(!value.members().isEmpty());
    } else if (type instanceof RecordType record && !record.isTuple()) {
      json.writeStartObject();
      for (String label : record.fields().keySet()) {
        json.writeFieldName(label);
        value(value.field(label), record.field(label), json);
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
          value(member, type.element(), json);
        }
      }
      json.writeEndArray();
    }
  }

  private static void table(Rows rows, Type type, char delimiter, Writer out) throws IOException {
    // A bare empty cell would be read as missing, and only null is printed just as it is told.
    CSVFormat format =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(delimiter)
            .setRecordSeparator('\n')
            .setNullString("\"\"")
            .get();
    CSVPrinter printer = new CSVPrinter(out, format);
    List<CsvColumn> columns = CsvColumn.of(type);
    printer.printRecord(columns.stream().map(CsvColumn::name).toList());
    rows.into(
        row -> {
          for (CsvColumn column : columns) {
            printer.print(cell(column.in(row), column.type()));
          }
          printer.println();
        });
  }

  private static @Nullable String cell(Value value, Type type) throws IOException {
    if (value instanceof Value.Text text) {
      return text.text().isEmpty() ? null : text.text();
    } else if (value instanceof Value.Int integer) {
      return integer.number().toString();
    }
    StringWriter text = new StringWriter();
    try (JsonGenerator json = FACTORY.createGenerator(text)) {
      value(value, type, json);
    }
    return text.toString();
  }
}
