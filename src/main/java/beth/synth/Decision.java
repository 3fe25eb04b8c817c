package beth.synth;

import beth.logic.Formula;
import beth.logic.Lowering.Determinacy;
import beth.nrc.Deadline;
import beth.nrc.Task;
import beth.refute.Collisions;
import beth.refute.Counterexample;
import beth.refute.Judge;
import beth.search.Prover;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What the prover made of a determinacy question.
 *
 * @param counterexample present if the outcome is a refutation; confirmed, but not shrunk
 */
record Decision(Prover.Outcome outcome, Optional<Counterexample> counterexample) {
  static Decision search(
      Task task,
      Determinacy lowered,
      Prover prover,
      Prover.Preference preference,
      int rounds,
      Deadline deadline) {
    List<Formula> denial = new ArrayList<>(lowered.left().hypotheses());
    denial.addAll(lowered.right().hypotheses());
    denial.add(lowered.difference());
    List<Counterexample> confirmed = new ArrayList<>();
    Collisions collisions = new Collisions(task, deadline);
    Prover.Question question =
        new Prover.Question(
            lowered.leaves(),
            denial,
            model -> {
              Counterexample pair =
                  new Counterexample(
                      model.values(lowered.left().variables()),
                      model.values(lowered.right().variables()));
              return new Judge(task, deadline).confirms(pair) && confirmed.add(pair);
            },
            work -> collisions.search(work).map(confirmed::add).isPresent());
    Prover.Outcome outcome = prover.decide(question, preference, rounds);
    return new Decision(
        outcome, confirmed.isEmpty() ? Optional.empty() : Optional.of(confirmed.get(0)));
  }
}
