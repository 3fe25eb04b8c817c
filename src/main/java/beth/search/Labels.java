package beth.search;

import beth.kernel.Derivation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Numbers the steps of a derivation in reading order. */
final class Labels {
  private final Map<String, String> renamed = new HashMap<>();
  private int count;

  private Labels() {}

  static Derivation renumber(Derivation derivation) {
    return new Labels().visit(derivation);
  }

  private Derivation visit(Derivation step) {
    List<String> arguments = new ArrayList<>();
    for (String name : step.arguments()) {
      int dot = name.indexOf('.');
      String label = dot < 0 ? name : name.substring(0, dot);
      arguments.add(renamed.getOrDefault(label, label) + name.substring(label.length()));
    }
    String label = Integer.toString(++count);
    renamed.put(step.label(), label);
    List<Derivation> premises = new ArrayList<>();
    for (Derivation premise : step.premises()) {
      premises.add(visit(premise));
    }
    return new Derivation(label, step.rule(), arguments, step.numbers(), premises);
  }
}
