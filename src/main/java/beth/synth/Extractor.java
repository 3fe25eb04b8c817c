package beth.synth;

import beth.extract.Extraction;
import beth.kernel.Theorem;
import beth.logic.Lowering;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.simplify.Resugaring;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Gives the programs of theorems, by interpolation wherever none is certified. */
public final class Extractor {
  private Extractor() {}

  /** The program for a theorem's task. */
  public static Expr program(Theorem theorem, Deadline deadline) {
    return theorem.program(part -> extract(part, deadline));
  }

  /** The program of a theorem's own proofs, in plain NRC. */
  static Expr plain(Theorem part, Deadline deadline) {
    return closed(part, erased(part, deadline));
  }

  private static Expr erased(Theorem part, Deadline deadline) {
    Type type = part.last().target().type().erased();
    return Extraction.program(type, part.proofs(), part.lowered().orElseThrow().inputs(), deadline);
  }

  private static Expr closed(Theorem part, Expr program) {
    return part.lowered()
        .orElseThrow()
        .specification()
        .withDefinitions(program, part.last().inputs());
  }

  private static Expr extract(Theorem part, Deadline deadline) {
    Lowering.Determinacy lowered = part.lowered().orElseThrow();
    Task task = part.last();
    Map<String, Type> known = new HashMap<>();
    lowered.inputs().keySet().forEach(name -> known.put(name, task.specification().typeOf(name)));
    Expr program = closed(part, Resugaring.of(erased(part, deadline), known, task.target().type()));
    Optional<String> illegible = Legibility.reason(task, program);
    if (illegible.isPresent()) {
      throw new LimitExceeded(illegible.get());
    }
    return program;
  }
}
