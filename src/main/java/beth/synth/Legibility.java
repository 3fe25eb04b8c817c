package beth.synth;

import beth.nrc.Expr;
import beth.nrc.Specification;
import beth.nrc.Task;
import beth.nrc.Type;
import beth.syntax.InputException;
import beth.syntax.Language;
import beth.syntax.Printer;
import beth.syntax.Source;
import java.util.Optional;

/**
 * Finds what keeps an answer's text from being read again. Nothing says that the members of a
 * {@code {}} are lists or times.
 */
final class Legibility {
  private Legibility() {}

  /** The cause, for an expression of a type over the inputs of a task. */
  static Optional<String> fault(Task task, Expr expr, Type type) {
    Specification specification = task.specification();
    if (specification.isPlain()) {
      return Optional.empty();
    }
    try {
      Language.expression(
          new Source("answer", Printer.line(expr, specification.hidden())),
          task.inputTypes(),
          specification.symbols(),
          type);
      return Optional.empty();
    } catch (InputException e) {
      return Optional.of(e.diagnostic().message());
    }
  }

  /** The reason to give for a task's program that cannot be read again. */
  static Optional<String> reason(Task task, Expr program) {
    return fault(task, program, task.target().type())
        .map(
            cause ->
                "the inputs determine the target, but the program cannot be written: " + cause);
  }
}
