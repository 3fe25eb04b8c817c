package beth.synth;

import beth.kernel.Lemma;
import beth.kernel.Theorem;
import beth.logic.Opaque;
import beth.nrc.Task;
import beth.search.Prover;
import java.util.Optional;

/**
 * Solves a task that uses {@code ??} without knowing what that means, which is enough wherever the
 * program only has to apply it again. A refutation says nothing about the task.
 */
final class Fallbacks {
  private Fallbacks() {}

  /** The solution, if it is found in so many rounds. */
  static Optional<Verdict.Synthesized> solve(Task task, Subtasks subtasks, int rounds) {
    if (!Opaque.changes(task)) {
      return Optional.empty();
    }
    Decision decision = subtasks.begin(Opaque.task(task));
    if (!(subtasks.search(decision, rounds) instanceof Prover.Derived derived)) {
      return Optional.empty();
    }
    Theorem bare = subtasks.check(decision, derived);
    return subtasks
        .simplifyFor(task, bare)
        .map(
            found -> {
              Theorem theorem =
                  bare.withProgram(found.equality())
                      .after(new Lemma.Abstraction(task, found.program()));
              return new Verdict.Synthesized(
                  found.program(), Optional.empty(), theorem, derived.engine());
            });
  }
}
