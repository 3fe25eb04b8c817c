package beth.data;

import beth.nrc.Type;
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

  /** Whether the type is several tables by name, as the target of {@code invert} can be. */
  static boolean isRecordOfCollections(Type type) {
    return type instanceof Type.RecordType record
        && !record.isTuple()
        && record.fields().values().stream().allMatch(Type::isCollection);
  }

  /** Whether a value is many rows: the members of a set, or the entries of a list or a map. */
  static boolean isMany(Type type) {
    return type.isCollection() || type instanceof Type.Keyed;
  }

  static Type rowType(Type type) {
    return isMany(type) ? type.element() : type;
  }

  static Rows of(Value value, Type type) {
    return sink -> {
      for (Value row : isMany(type) ? value.members() : List.of(value)) {
        sink.accept(row);
      }
    };
  }

  /** The whole value, in memory. */
  default Value collect(Type type) throws IOException {
    List<Value> rows = new ArrayList<>();
    into(rows::add);
    return isMany(type) ? new Value.SetValue(rows) : rows.get(0);
  }
}
