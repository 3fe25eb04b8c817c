package beth.data;

import beth.nrc.Type;
import beth.nrc.Type.SetType;
import beth.nrc.Value;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A value as a stream, so that it need not fit in memory. The rows of a collection are its members,
 * in any order and perhaps repeated. Any other value, a truth value too, is its own single row.
 */
@FunctionalInterface
public interface Rows {
  /** Takes rows one by one. */
  @FunctionalInterface
  interface Sink {
    void accept(Value row) throws IOException;
  }

  void into(Sink sink) throws IOException;

  /** Whether a value of the type has a row for each member. */
  static boolean areMembers(Type type) {
    return type instanceof SetType && !type.isBool();
  }

  /** Whether the type is several tables by name, as the target of {@code invert} can be. */
  static boolean isRecordOfCollections(Type type) {
    return type instanceof Type.RecordType record
        && !record.isTuple()
        && record.fields().values().stream().allMatch(Rows::areMembers);
  }

  static Type rowType(Type type) {
    return areMembers(type) ? type.element() : type;
  }

  static Rows of(Value value, Type type) {
    return sink -> {
      for (Value row : areMembers(type) ? value.members() : List.of(value)) {
        sink.accept(row);
      }
    };
  }

  /** The whole value, in memory. */
  default Value collect(Type type) throws IOException {
    List<Value> rows = new ArrayList<>();
    into(rows::add);
    return areMembers(type) ? new Value.SetValue(rows) : rows.get(0);
  }
}
