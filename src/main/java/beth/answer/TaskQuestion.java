package beth.answer;

import beth.nrc.Deadline;
import beth.nrc.Problem;
import beth.nrc.Task;
import beth.prooffile.ProofFile;
import beth.report.Card;
import beth.syntax.Diagnostic;
import beth.syntax.Source;
import beth.synth.Options;
import beth.synth.Review;
import beth.synth.Verdict;
import java.util.Optional;
import java.util.function.IntFunction;

/** A task in the problem language, with the file that it is one of. */
record TaskQuestion(Source source, Problem file, Task task) implements DeterminacyQuestion {
  @Override
  public String target() {
    return task.name();
  }

  @Override
  public String problem() {
    return source.text();
  }

  @Override
  public Reply answer(Options options, Deadline deadline) {
    Review review = Review.of(file, task, options, deadline);
    Verdict verdict = review.verdict();
    Optional<IntFunction<String>> proof =
        verdict instanceof Verdict.Synthesized found
            ? Optional.of(number -> ProofFile.write(found.theorem(), number))
            : Optional.empty();
    return new Reply(
        verdict instanceof Verdict.Unknown
            ? Answer.Outcome.UNKNOWN
            : proof.isPresent() ? Answer.Outcome.SYNTHESIZED : Answer.Outcome.REFUTED,
        Description.of(task, review),
        review.warnings().stream().map(text -> Diagnostic.of(source.name(), text)).toList(),
        proof,
        heading -> Card.of(heading, problem(), task, review));
  }
}
