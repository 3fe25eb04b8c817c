package beth.search;

import beth.kernel.Kernel;
import beth.kernel.Proof;
import beth.logic.Lowering;
import beth.nrc.Deadline;
import beth.nrc.Task;
import beth.refute.Counterexample;
import beth.refute.Judge;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Puts a determinacy question to chosen engines, for a number of rounds rather than of seconds. */
public record Questions(Task task, Lowering.Determinacy lowered) {
  public static Questions of(Task task) {
    return new Questions(task, Lowering.determinacy(task, Deadline.never()));
  }

  public Prover.Outcome ask(Set<Prover.Engine> engines, Prover.Preference preference, int rounds) {

    try (Prover prover = new Prover(Deadline.never(), engines)) {
      return prover.decide(
          new Prover.Question(
              lowered.leaves(),
              lowered.denial(),
              () -> lowered.denialOverVariables(Deadline.never()),
              this::refutes,
              work -> false),
          preference,
          rounds);
    }
  }

  private boolean refutes(Model model) {
    return new Judge(task, Deadline.never())
        .confirms(
            new Counterexample(
                model.values(lowered.left().variables()),
                model.values(lowered.right().variables())));
  }

  public List<Proof> check(Prover.Derived derived) {
    return IntStream.range(0, lowered.leaves().size())
        .mapToObj(
            i ->
                Kernel.check(
                    lowered.leaves().get(i), derived.derivations().get(i), Deadline.never()))
        .toList();
  }
}
