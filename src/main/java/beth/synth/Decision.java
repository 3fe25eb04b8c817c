package beth.synth;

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

/** The search for a proof of a determinacy question, or for a counterexample to it. */
final class Decision {
  private final Determinacy lowered;
  private final Prover.Search search;
  private final List<Counterexample> confirmed = new ArrayList<>();

  Decision(Determinacy lowered, Prover prover, Prover.Preference preference, Deadline deadline) {
    Task task = lowered.task();
    this.lowered = lowered;

    Collisions collisions = new Collisions(task, deadline);
    Prover.Question question =
        new Prover.Question(
            lowered.leaves(),
            lowered.denial(),
            () -> lowered.denialOverVariables(deadline),
            model ->
                new Judge(task, deadline)
                    .confirmed(
                        model.values(lowered.left().variables()),
                        model.values(lowered.right().variables()),
                        model.functions())
                    .map(confirmed::add)
                    .isPresent(),
            work -> collisions.search(work).map(confirmed::add).isPresent());
    this.search = prover.begin(question, preference);
  }

  Determinacy lowered() {
    return lowered;
  }

  /** Goes on until so many rounds have been searched in all. */
  Prover.Outcome after(int rounds) {
    return search.decide(rounds);
  }

  /** Whether further rounds cannot change the outcome. */
  boolean isOver() {
    return search.isOver();
  }

  /** Present once the outcome is a refutation; confirmed, but not shrunk. */
  Optional<Counterexample> counterexample() {
    return confirmed.stream().findFirst();
  }
}
