package beth.refute;

import beth.nrc.Specification;
import beth.nrc.Type;
import beth.nrc.Value;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Instances of deeply nested variables, where random ones break a key or end early. Each is one
 * full path with a side path at every level. The paths have the same atoms but where they part,
 * down to a level from which all differ, so that a program that confuses two of them is caught.
 */
final class Combs {
  /** Random instances serve up to this depth. */
  private static final int SHALLOW = 6;

  private final int distinctFrom;
  private int atoms = 1;

  private Combs(int distinctFrom) {
    this.distinctFrom = distinctFrom;
  }

  /** Values of the variables for each level, or none if they are all shallow. */
  static List<Map<String, Value>> of(Specification specification) {
    int depth = specification.variables().values().stream().mapToInt(Type::depth).max().orElse(0);
    List<Map<String, Value>> instances = new ArrayList<>();
    for (int level = depth; level > 0 && depth > SHALLOW; level--) {
      Combs combs = new Combs(level);
      Map<String, Value> variables = new LinkedHashMap<>();
      specification
          .variables()
          .forEach((name, type) -> variables.put(name, combs.value(type.erased(), 0, true, 0)));
      instances.add(variables);
    }
    return instances;
  }

  private Value value(Type type, int level, boolean spine, int atom) {
    if (type instanceof Type.RecordType record) {
      Map<String, Value> fields = new LinkedHashMap<>();
      record
          .fields()
          .forEach((label, field) -> fields.put(label, value(field, level, spine, atom)));
      return new Value.RecordValue(fields);
    } else if (type instanceof Type.SetType set) {
      List<Value> members = new ArrayList<>(List.of(value(set.element(), level + 1, spine, 0)));
      if (spine) {
        members.add(value(set.element(), level + 1, false, 1));
      }
      return new Value.SetValue(members);
    }
    int number = level < distinctFrom ? atom : ++atoms;
    return type.isNumeric() ? Value.Int.of(number) : new Value.Text("#" + number);
  }
}
