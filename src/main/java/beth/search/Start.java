package beth.search;

import beth.logic.Formula;
import beth.logic.Sequent;
import beth.logic.Terms;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The facts that every branch for a sequent starts with.
 *
 * @param inclusion whether they include a member of the conclusion's small set, and its goal
 * @param loneGoal that goal, if its set only stands for a superset of a computed one; the set's
 *     other members then matter to nothing, and the search need not add them
 */
record Start(List<Fact> facts, boolean inclusion, @Nullable Fact loneGoal) {
  /** The label of the step that opens an inclusion. No other step has it. */
  static final String OPENING = "z";

  /** {@code denial} is the whole question, which has no variables for computed sets. */
  static Start of(Sequent sequent, List<Formula> denial, Patterns patterns) {
    List<Fact> facts = new ArrayList<>();
    boolean inclusion = sequent.conclusion().isPresent();
    for (Map.Entry<String, Formula> hypothesis : sequent.hypotheses().entrySet()) {
      Pattern pattern = patterns.of(hypothesis.getValue());
      boolean denied = !inclusion && facts.size() >= sequent.left().size();
      int[] environment = new int[pattern.slots];
      Fact fact =
          new Fact(
              pattern.ground(environment, patterns.universe),
              environment,
              denied ? Distance.GOAL : Distance.ASSUMED,
              false);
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
    boolean lone = inclusion;
    for (int i = 0; i < denial.size() && lone; i++) {
      lone = !Terms.any(denial.get(i), sequent.conclusion().get().large()::equals);
    }
    return new Start(facts, inclusion, lone ? facts.get(facts.size() - 1) : null);
  }
}
