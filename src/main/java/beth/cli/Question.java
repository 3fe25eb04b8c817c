package beth.cli;

import beth.nrc.Deadline;
import beth.nrc.Task;
import beth.report.Card;
import beth.syntax.Diagnostic;
import beth.syntax.Printer;
import beth.synth.Options;
import beth.synth.Synthesizer;
import beth.synth.Verdict;
import java.util.List;

/**
 * One task of a problem file, with what its kind of file needs around the answer. The questions of
 * one file may be answered on different threads at once.
 */
interface Question {
  /** What results call the target. */
  String target();

  /**
   * The task to answer.
   *
   * @throws beth.syntax.InputException if this question alone is faulty; the others still stand
   */
  Task task();

  /** What to tell the user before the answer. One that several questions share is shown once. */
  default List<Diagnostic> warnings() {
    return List.of();
  }

  /** The verdict. A kind of file may adjust the options before, or weaken the verdict after. */
  default Verdict answer(Options options, Deadline deadline) {
    return Synthesizer.answer(task(), options, deadline);
  }

  /** The verdict as users see it. The deadline is the task's, and may already have passed. */
  default Description describe(Verdict verdict, Deadline deadline) {
    return Description.of(task(), verdict);
  }

  /** The verdict as a report shows it. A question that has its file's text shows that. */
  default Card card(Card.Heading heading, Verdict verdict) {
    return Card.of(heading, Printer.problem(task()), task(), verdict);
  }
}
