package beth.synth;

import beth.logic.Lowering.Determinacy;
import beth.nrc.Deadline;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.refute.Collisions;
import beth.refute.Counterexample;
import beth.refute.Judge;
import beth.search.Prover;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The search for a proof of a determinacy question, or for a counterexample to it. */
final class Decision {
  /** The tableau takes their cases one after another, which for so many outlasts a first round. */
  private static final int MANY_OPTIONALS = 16;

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
    int optionals =
        Stream.concat(task.inputs().stream(), task.targets().stream())
            .mapToInt(name -> optionals(task.specification().typeOf(name)))
            .max()
            .orElse(0);
    search.favourTableau(optionals < MANY_OPTIONALS ? 0 : optionals < 2 * MANY_OPTIONALS ? 1 : 2);
  }

  /** How many optional values a type has, at any depth. */
  static int optionals(Type type) {
    if (type instanceof Type.RecordType record) {
      return record.fields().values().stream().mapToInt(Decision::optionals).sum();
    }
    int own = type instanceof Type.OptionalType ? 1 : 0;
    return type instanceof Type.AtomType ? 0 : own + optionals(type.element());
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
