package beth.search;

import beth.kernel.Derivation;
import beth.kernel.Rule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Numbers the steps of a derivation in reading order, and drops the axioms that it does not use.
 */
final class Labels {
  private final Map<String, String> renamed = new HashMap<>();

  /**
   * The steps of which more is used than the first two hypotheses, which are all that exists adds.
   */
  private final Set<String> usedFurther = new HashSet<>();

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
    for (String name : arguments) {
      if (!name.endsWith(".1") && !name.endsWith(".2")) {
        usedFurther.add(name.substring(0, Math.max(0, name.indexOf('.'))));
      }
    }
    List<Derivation> premises = new ArrayList<>();
    for (Derivation premise : step.premises()) {
      premises.add(visit(premise));
    }
    if (step.rule().isAxiom() && !usedFurther.contains(label)) {
      return new Derivation(label, Rule.EXISTS, arguments, List.of(), premises);
    }
    return new Derivation(label, step.rule(), arguments, step.numbers(), premises);
  }
}
