package beth.data.engine;

import beth.nrc.Type;
import beth.nrc.Value;
import java.util.ArrayList;
import java.util.List;

/**
 * The order in which DuckDB sorts values. It differs from that of {@link Value} in two ways: text
 * goes by code points, and null comes last.
 */
final class SqlOrder {
  private SqlOrder() {}

  /** The members of a set, or the entries of a list or a map. */
  static List<Value> members(Value collection, Type type) {
    if (type instanceof Type.ListType || collection.members().size() < 2) {
      return collection.members();
    }
    Type element = type.element();
    List<Value> members = new ArrayList<>(collection.members());
    members.sort((a, b) -> compare(element, a, b));
    return members;
  }

  static int compare(Type type, Value a, Value b) {
    if (a instanceof Value.Text x && b instanceof Value.Text y) {
      return compare(x.text(), y.text());
    } else if (type instanceof Type.AtomType) {
      return a.compareTo(b);
    }
    int order = 0;
    if (type instanceof Type.RecordType record) {
      for (int i = 0; order == 0 && i < record.labels().size(); i++) {
        String label = record.labels().get(i);
        order = compare(record.field(label), a.field(label), b.field(label));
      }
      return order;
    }
    List<Value> left = members(a, type);
    List<Value> right = members(b, type);
    for (int i = 0; order == 0 && i < Math.min(left.size(), right.size()); i++) {
      order = compare(type.element(), left.get(i), right.get(i));
    }
    int longer = left.size() - right.size();
    return order != 0 ? order : type instanceof Type.OptionalType ? -longer : longer;
  }

  private static int compare(String a, String b) {
    for (int i = 0; i < Math.min(a.length(), b.length()); i++) {
      if (a.charAt(i) != b.charAt(i)) {
        return a.codePointAt(i) - b.codePointAt(i);
      }
    }
    return a.length() - b.length();
  }
}
