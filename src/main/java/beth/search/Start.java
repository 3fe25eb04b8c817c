package beth.search;

import beth.logic.Formula;
import beth.logic.Sequent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The facts that every branch for a sequent starts with.
 *
 * @param inclusion whether they include a member of the conclusion's small set, and its goal
 */
record Start(List<Fact> facts, boolean inclusion) {
  /** The label of the step that opens an inclusion. No other step has it. */
  static final String OPENING = "z";

  static Start of(Sequent sequent, Patterns patterns) {
    List<Fact> facts = new ArrayList<>();
    boolean inclusion = sequent.conclusion().isPresent();
    for (Map.Entry<String, Formula> hypothesis : sequent.hypotheses().entrySet()) {
      Pattern pattern = patterns.of(hypothesis.getValue());
      boolean denial = !inclusion && facts.size() >= sequent.left().size();
      Fact fact =
          new Fact(
              pattern, new int[pattern.slots], denial ? Distance.GOAL : Distance.ASSUMED, false);
      fact.suffix = hypothesis.getKey();
      facts.add(fact);
    }
    if (inclusion) {
      Universe universe = patterns.universe;
      int small = universe.of(sequent.conclusion().get().small());
      int large = universe.of(sequent.conclusion().get().large());
      for (Fact fact : Move.witness(small, large, Distance.GOAL, true, universe)) {
        fact.suffix = OPENING + fact.suffix;
        facts.add(fact);
      }
    }
    return new Start(facts, inclusion);
  }
}
