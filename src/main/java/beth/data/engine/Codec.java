package beth.data.engine;

import beth.compile.Encoding;
import beth.compile.Encoding.Column;
import beth.nrc.LimitExceeded;
import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Value;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** Carries rows to and from DuckDB as JSON objects, which can hold any nesting. */
class Codec {
  /** By identity, since equal record types may list their fields in different orders. */
  private final IdentityHashMap<Type, List<Column>> columns = new IdentityHashMap<>();

  private List<Column> columns(Type type) {
    return columns.computeIfAbsent(type, Encoding::columns);
  }

  /** The list that stands for a set. */
  List<Value> members(Value set) {
    return set.members();
  }

  void writeRow(Value row, Type type, JsonGenerator out) throws IOException {
    out.writeStartObject();
    for (Column column : columns(type)) {
      out.writeFieldName(column.name());
      write(Encoding.hasFields(type) ? row.field(column.label()) : row, column.type(), out);
    }
    out.writeEndObject();
  }

  private void write(Value value, Type type, JsonGenerator out) throws IOException {
    if (type.isNumeric() && !Encoding.fits(value, type)) {
      throw new LimitExceeded(
          value.decimal().toPlainString()
              + " passes DuckDB's limit of "
              + Encoding.LIMITS
              + "; --engine reference has none, unless it writes Parquet");
    } else if (type == AtomType.INT) {
      out.writeNumber(((Value.Int) value).number().longValueExact());
    } else if (type == AtomType.NUMBER) {
      // DuckDB would read a JSON number as floating point.
      out.writeString(value.decimal().toPlainString());
    } else if (type instanceof AtomType) {
      out.writeString(type == AtomType.ATOM ? AtomCode.encode(value) : ((Value.Text) value).text());
    } else if (Encoding.hasFields(type)) {
      writeRow(value, type, out);
    } else if (type.isCollection()) {
      out.writeStartArray();
      for (Value member : members(value)) {
        write(member, type.element(), out);
      }
      out.writeEndArray();
    } else {
      out.writeBoolean(!value.equals(Value.SetValue.EMPTY));
    }
  }

  /** Reads the object at which the parser stands. Its keys may be in any order. */
  Value readRow(Type type, JsonParser in) throws IOException {
    List<Column> expected = columns(type);
    Map<String, Value> fields = new HashMap<>();
    for (int i = 0; i < expected.size(); i++) {
      String name = in.nextFieldName();
      Column column = expected.get(i);
      for (int other = 0; !column.name().equals(name); other++) {
        column = expected.get(other);
      }
      in.nextToken();
      fields.put(column.label(), read(column.type(), in));
    }
    in.nextToken();
    return Encoding.hasFields(type)
        ? new Value.RecordValue(fields)
        : fields.values().iterator().next();
  }

  private Value read(Type type, JsonParser in) throws IOException {
    if (in.hasToken(JsonToken.VALUE_NULL)) {
      throw new IllegalStateException("a query gave null");
    } else if (type == AtomType.INT) {
      return Value.Int.of(in.getLongValue());
    } else if (type == AtomType.NUMBER) {
      return Value.number(new BigDecimal(in.getText()));
    } else if (type instanceof AtomType) {
      return type == AtomType.ATOM ? AtomCode.decode(in.getText()) : new Value.Text(in.getText());
    } else if (Encoding.hasFields(type)) {
      return readRow(type, in);
    } else if (!type.isCollection()) {
      return type.isBool() ? Value.SetValue.of(in.getBooleanValue()) : Value.RecordValue.UNIT;
    }
    List<Value> members = new ArrayList<>();
    while (in.nextToken() != JsonToken.END_ARRAY) {
      members.add(read(type.element(), in));
    }
    return new Value.SetValue(members);
  }
}
