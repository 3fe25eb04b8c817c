package beth.synth;

import beth.extract.Extraction;
import beth.kernel.Theorem;
import beth.logic.Lowering;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.simplify.Resugaring;
import java.util.HashMap;
import java.util.Map;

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
    Type type = task.target().type();
    Expr plain = Extraction.program(type.erased(), part.proofs(), lowered.inputs(), deadline);
    Map<String, Type> known = new HashMap<>();
    lowered.inputs().keySet().forEach(name -> known.put(name, task.specification().typeOf(name)));
    Expr program = Resugaring.of(plain, known, type);
    return lowered.specification().withDefinitions(program, task.inputs());
  }
}
