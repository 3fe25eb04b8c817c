package beth.nrc;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** Traversals of the values inside a value. */
public final class Parts {
  private Parts() {}

  /** Visits every atom, in order, with repeats. */
  public static void atoms(Value value, Consumer<Value> visitor) {
    if (value instanceof Value.SetValue set) {
      set.members().forEach(member -> atoms(member, visitor));
    } else if (value instanceof Value.RecordValue record) {
      record.fields().values().forEach(field -> atoms(field, visitor));
    } else {
      visitor.accept(value);
    }
  }

  /** Visits every member of every set, outer ones first. */
  public static void members(Value value, Consumer<Value> visitor) {
    if (value instanceof Value.SetValue set) {
      set.members().forEach(visitor);
      set.members().forEach(member -> members(member, visitor));
    } else if (value instanceof Value.RecordValue record) {
      record.fields().values().forEach(field -> members(field, visitor));
    }
  }

  /** The value with its atoms replaced, and with only those members of sets that pass a test. */
  public static Value map(Value value, UnaryOperator<Value> atom, Predicate<Value> keep) {
    if (value instanceof Value.SetValue set) {
      List<Value> members = new ArrayList<>();
      for (Value member : set.members()) {
        if (keep.test(member)) {
          members.add(map(member, atom, keep));
        }
      }
      return new Value.SetValue(members);
    } else if (value instanceof Value.RecordValue record) {
      Map<String, Value> fields = new LinkedHashMap<>();
      record.fields().forEach((label, field) -> fields.put(label, map(field, atom, keep)));
      return new Value.RecordValue(fields);
    }
    return atom.apply(value);
  }
}
