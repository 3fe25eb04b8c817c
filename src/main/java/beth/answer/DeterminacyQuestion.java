package beth.answer;

import beth.nrc.Task;

/** A question that asks for a program over some inputs. */
public interface DeterminacyQuestion extends Question {
  /**
   * Whether the inputs determine the target, as a question about sets.
   *
   * @throws beth.syntax.InputException if this question alone is faulty; the others still stand
   */
  Task task();
}
