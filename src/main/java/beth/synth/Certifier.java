package beth.synth;

import beth.extract.Extraction;
import beth.kernel.Derivation;
import beth.kernel.Kernel;
import beth.kernel.Proof;
import beth.logic.Lowering;
import beth.logic.Lowering.Determinacy;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Subexpressions;
import beth.nrc.Task;
import java.util.ArrayList;
import java.util.List;

/** Checks certificates against tasks, with the kernel and without any search. */
public final class Certifier {
  private Certifier() {}

  /**
   * A certificate that the kernel has accepted.
   *
   * @param lowered the question for the route's goal
   * @param proofs for each sequent of {@code lowered}, its proof
   * @param program for the task: from the certified program, or else from the extracted one
   */
  public record Checked(
      Route route, Determinacy lowered, List<Proof> proofs, Logic logic, Expr program) {
    /** The task that the program answers. */
    public Task task() {
      return route.task();
    }
  }

  /**
   * Replays a certificate that has a derivation for each leaf of the target.
   *
   * @throws beth.kernel.Rejection at the first step that does not follow
   */
  public static Checked check(Task whole, Certificate certificate, Deadline deadline) {
    Route route = new Route(whole, certificate.through());
    Task task = route.goal();
    Determinacy lowered = Lowering.determinacy(task, deadline);
    List<Proof> proofs = proofs(lowered, certificate.determinacy(), deadline);
    Expr program;
    if (certificate.program().isPresent()) {
      program = certificate.program().get().program();
      if (!task.inputs().containsAll(Subexpressions.freeNames(program))) {
        throw new IllegalArgumentException("the program reads more than the inputs");
      }
      Kernel.check(
          Lowering.entailment(task.specification(), task.equalsTarget(program), deadline).sequent(),
          certificate.program().get().equality(),
          deadline);
    } else {
      program = extract(task, lowered, proofs, deadline);
    }
    return new Checked(route, lowered, proofs, logic(proofs), route.finish(program));
  }

  static List<Proof> proofs(Determinacy lowered, List<Derivation> derivations, Deadline deadline) {
    if (derivations.size() != lowered.leaves().size()) {
      throw new IllegalArgumentException("each leaf of the target needs one derivation");
    }
    List<Proof> proofs = new ArrayList<>();
    for (int i = 0; i < derivations.size(); i++) {
      proofs.add(Kernel.check(lowered.leaves().get(i), derivations.get(i), deadline));
    }
    return proofs;
  }

  static Expr extract(Task task, Determinacy lowered, List<Proof> proofs, Deadline deadline) {
    Expr program = Extraction.program(task.target().type(), proofs, lowered.inputs(), deadline);
    return lowered.specification().withDefinitions(program, task.inputs());
  }

  static Logic logic(List<Proof> proofs) {
    for (Proof proof : proofs) {
      if (proof.classical()) {
        return Logic.CLASSICAL;
      }
    }
    return Logic.INTUITIONISTIC;
  }
}
