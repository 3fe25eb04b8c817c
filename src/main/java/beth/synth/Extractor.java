package beth.synth;

import beth.extract.Extraction;
import beth.kernel.Theorem;
import beth.logic.Lowering;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Task;

/** Gives the programs of theorems, by interpolation wherever none is certified. */
public final class Extractor {
  private Extractor() {}

  /** The program for a theorem's task. */
  public static Expr program(Theorem theorem, Deadline deadline) {
    return theorem.program(part -> extract(part, deadline));
  }

  private static Expr extract(Theorem part, Deadline deadline) {
    Lowering.Determinacy lowered = part.lowered().orElseThrow();
    Task task = part.last();
    Expr program =
        Extraction.program(task.target().type(), part.proofs(), lowered.inputs(), deadline);
    return lowered.specification().withDefinitions(program, task.inputs());
  }
}
