package beth.nrc;

import beth.nrc.Type.AtomType;
import beth.nrc.Type.RecordType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A choice of what {@code get} returns for a set that is not a singleton. The language leaves it
 * open, so a counterexample must hold under both choices.
 */
public enum Defaults {
  /** Zero, the empty string and the empty set: what programs return when they run. */
  PLAIN,
  /** Values that differ from the plain ones at every type, and that data is unlikely to hold. */
  UNUSUAL;

  public Value of(Type type) {
    if (type instanceof RecordType record) {
      Map<String, Value> fields = new LinkedHashMap<>();
      record.fields().forEach((label, field) -> fields.put(label, of(field)));
      return new Value.RecordValue(fields);
    } else if (type == AtomType.INT) {
      return Value.Int.of(this == PLAIN ? 0 : 7_777_777);
    } else if (type instanceof AtomType) {
      return new Value.Text(this == PLAIN ? "" : "(default)");
    }
    return this == PLAIN ? Value.SetValue.EMPTY : new Value.SetValue(List.of(of(type.element())));
  }
}
