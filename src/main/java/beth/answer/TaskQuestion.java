package beth.answer;

import beth.nrc.Deadline;
import beth.nrc.Task;
import beth.prooffile.ProofFile;
import beth.report.Card;
import beth.synth.Options;
import beth.synth.Synthesizer;
import beth.synth.Verdict;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/** A task in the problem language. */
record TaskQuestion(String problem, Task task) implements DeterminacyQuestion {
  @Override
  public String target() {
    return task.name();
  }

  @Override
  public Reply answer(Options options, Deadline deadline) {
    Verdict verdict = Synthesizer.answer(task, options, deadline);
    if (verdict instanceof Verdict.Unknown unknown) {
      return Reply.unknown(unknown.reason(), this::problem);
    }
    Optional<IntFunction<String>> proof =
        verdict instanceof Verdict.Synthesized found
            ? Optional.of(number -> ProofFile.write(found.theorem(), number))
            : Optional.empty();
    return new Reply(
        proof.isPresent() ? Answer.Outcome.SYNTHESIZED : Answer.Outcome.REFUTED,
        Description.of(task, verdict),
        List.of(),
        proof,
        heading -> Card.of(heading, problem, task, verdict));
  }
}
