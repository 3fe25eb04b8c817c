package beth.data.engine;

import beth.compile.AtomCode;
import beth.compile.Encoding;
import beth.compile.Encoding.Column;
import beth.compile.NumberCode;
import beth.compile.Overflow;
import beth.compile.Storage;
import beth.data.Rows;
import beth.nrc.Type;
import beth.nrc.Type.AtomType;
import beth.nrc.Type.OptionalType;
import beth.nrc.Value;
import beth.nrc.Values;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** Carries rows to and from DuckDB as JSON objects, which can hold any nesting. */
class Codec {
  static final JsonFactory JSON =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxStringLength(Integer.MAX_VALUE)
                  .maxNameLength(Integer.MAX_VALUE)
                  .build())
          .build()
          .setRootValueSeparator("\n");

  /** By identity, since equal record types may list their fields in different orders. */
  private final IdentityHashMap<Type, List<Column>> columns = new IdentityHashMap<>();

  private final IdentityHashMap<Type, Type> members = new IdentityHashMap<>();
  private final Storage storage;

  Codec(Storage storage) {
    this.storage = storage;
  }

  Storage storage() {
    return storage;
  }

  private List<Column> columns(Type type) {
    return columns.computeIfAbsent(type, Encoding::columns);
  }

  private Type member(Type array) {
    return members.computeIfAbsent(array, Encoding::member);
  }

  /** The array that stands for a set, a list or a map. */
  List<Value> members(Value collection, Type type) {
    return type instanceof Type.ListType
        ? Values.items(collection)
        : SqlOrder.members(collection, type);
  }

  void writeRow(Value row, Type type, JsonGenerator out) throws IOException {
    out.writeStartObject();
    for (Column column : columns(type)) {
      out.writeFieldName(column.name());
      write(Encoding.hasFields(type) ? row.field(column.label()) : row, column.type(), out);
    }
    out.writeEndObject();
  }

  /** Writes a value, or throws {@link Overflow} if the storage cannot hold a number in it. */
  void write(Value value, Type type, JsonGenerator out) throws IOException {
    if (type == AtomType.ATOM) {
      out.writeString(AtomCode.encode(value));
    } else if (value instanceof Value.Text text) {
      out.writeString(text.text());
    } else if (type instanceof AtomType) {
      writeNumber(value, type, out);
    } else if (Encoding.hasFields(type)) {
      writeRow(value, type, out);
    } else if (type instanceof OptionalType) {
      writeOptional(value.members(), type.element(), out);
    } else if (Rows.isMany(type)) {
      out.writeStartArray();
      for (Value member : members(value, type)) {
        write(member, member(type), out);
      }
      out.writeEndArray();
    } else {
      out.writeBoolean(!value.equals(Value.SetValue.EMPTY));
    }
  }

  private void writeNumber(Value value, Type type, JsonGenerator out) throws IOException {
    if (storage == Storage.CODED) {
      out.writeString(NumberCode.encode(value.decimal()));
    } else if (!Encoding.fits(value, type)) {
      throw new Overflow("a number passes the limit of " + Encoding.LIMITS);
    } else if (type.erased() == AtomType.INT) {
      out.writeNumber(((Value.Int) value).number().longValueExact());
    } else {
      // DuckDB would read a JSON number as floating point.
      out.writeString(value.decimal().toPlainString());
    }
  }

  private void writeOptional(List<Value> held, Type type, JsonGenerator out) throws IOException {
    if (held.isEmpty()) {
      out.writeNull();
    } else if (type instanceof OptionalType) {
      out.writeStartObject();
      out.writeFieldName(Encoding.PRESENT);
      write(held.get(0), type, out);
      out.writeEndObject();
    } else {
      write(held.get(0), type, out);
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

  Value read(Type type, JsonParser in) throws IOException {
    if (type instanceof OptionalType) {
      return in.hasToken(JsonToken.VALUE_NULL)
          ? Values.NULL
          : Values.some(readPresent(type.element(), in));
    } else if (in.hasToken(JsonToken.VALUE_NULL)) {
      throw new IllegalStateException("a query gave null");
    } else if (type == AtomType.ATOM) {
      return AtomCode.decode(in.getText());
    } else if (type == AtomType.STRING || type == AtomType.JSON) {
      return new Value.Text(in.getText());
    } else if (type instanceof AtomType) {
      return type == AtomType.INT && storage != Storage.CODED
          ? Value.Int.of(in.getLongValue())
          : Value.number(NumberCode.decode(in.getText()));
    } else if (Encoding.hasFields(type)) {
      return readRow(type, in);
    } else if (!Rows.isMany(type)) {
      return type.isBool() ? Value.SetValue.of(in.getBooleanValue()) : Value.RecordValue.UNIT;
    }
    List<Value> members = new ArrayList<>();
    while (in.nextToken() != JsonToken.END_ARRAY) {
      members.add(read(member(type), in));
    }
    return type instanceof Type.ListType ? Values.list(members) : new Value.SetValue(members);
  }

  private Value readPresent(Type type, JsonParser in) throws IOException {
    if (!(type instanceof OptionalType)) {
      return read(type, in);
    }
    in.nextValue();
    Value value = read(type, in);
    in.nextToken();
    return value;
  }
}
