package beth.data.engine;

import beth.compile.Storage;
import beth.nrc.Type;
import beth.nrc.Value;
import beth.nrc.Values;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** The JSON of a user's tables: with the engine's own times and maps, and sets in disorder. */
final class NativeCodec extends Codec {
  /** The default atom, which a user's tables hold unescaped. */
  private static final Value EMPTY = new Value.Text("");

  private final Random random = new Random(1);

  NativeCodec() {
    super(Storage.NATIVE);
  }

  @Override
  List<Value> members(Value collection, Type type) {
    if (type instanceof Type.ListType) {
      return super.members(collection, type);
    }
    List<Value> members = new ArrayList<>(collection.members());
    collection.members().stream()
        .filter(member -> type.isCollection() && random.nextBoolean())
        .forEach(members::add);
    Collections.shuffle(members, random);
    return members;
  }

  @Override
  void write(Value value, Type type, JsonGenerator out) throws IOException {
    if (type.isTime()) {
      out.writeString(Values.iso(value, type));
    } else if (value.equals(EMPTY)) {
      out.writeString("");
    } else if (type instanceof Type.MapType map) {
      out.writeStartObject();
      for (Value entry : members(value, type)) {
        out.writeFieldName(((Value.Text) entry.field(Type.Keyed.KEY)).text());
        write(entry.field(Type.Keyed.VALUE), map.item(), out);
      }
      out.writeEndObject();
    } else {
      super.write(value, type, out);
    }
  }

  @Override
  Value read(Type type, JsonParser in) throws IOException {
    if (type.isTime()) {
      return Values.parse(in.getText().replace(' ', 'T'), type).orElseThrow();
    } else if (type == Type.AtomType.ATOM && in.getText().isEmpty()) {
      return EMPTY;
    } else if (type instanceof Type.MapType map) {
      Map<String, Value> items = new HashMap<>();
      while (in.nextValue() != JsonToken.END_OBJECT) {
        items.put(in.currentName(), read(map.item(), in));
      }
      return Values.map(items);
    }
    return super.read(type, in);
  }
}
