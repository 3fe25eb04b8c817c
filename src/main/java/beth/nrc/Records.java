package beth.nrc;

import beth.nrc.Type.RecordType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Takes expressions apart into their leaves, and puts them together again. */
public final class Records {
  private Records() {}

  /** The projections to each leaf, in canonical order. */
  public static List<Expr> leaves(Expr whole) {
    List<Expr> leaves = new ArrayList<>();
    for (Type.Leaf leaf : whole.type().leaves()) {
      Expr part = whole;
      for (String label : leaf.path()) {
        part = new Expr.Field(part, label);
      }
      leaves.add(part);
    }
    return leaves;
  }

  /** The value with the given leaves. A record that only lists another's fields is that record. */
  public static Expr assemble(Type type, List<Expr> leaves) {
    if (!(type instanceof RecordType record)) {
      return leaves.get(0);
    }
    Map<String, Expr> fields = new LinkedHashMap<>();
    for (Map.Entry<String, Type> field : record.fields().entrySet()) {
      int start = record.firstLeaf(field.getKey());
      List<Expr> own = leaves.subList(start, start + field.getValue().leaves().size());
      fields.put(field.getKey(), assemble(field.getValue(), own));
    }
    Expr whole = commonRecord(fields);
    return whole != null && whole.type().equals(type)
        ? whole
        : new Expr.RecordOf(fields, record.omissible());
  }

  private static @Nullable Expr commonRecord(Map<String, Expr> fields) {
    Expr whole = null;
    for (Map.Entry<String, Expr> entry : fields.entrySet()) {
      if (!(entry.getValue() instanceof Expr.Field field)
          || !field.label().equals(entry.getKey())
          || (whole != null && whole != field.record() && !whole.equals(field.record()))) {
        return null;
      }
      whole = field.record();
    }
    return whole;
  }
}
