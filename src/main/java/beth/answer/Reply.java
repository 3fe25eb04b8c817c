package beth.answer;

import beth.report.Card;
import beth.syntax.Diagnostic;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * The answer to a question, in each form that it may be wanted in.
 *
 * @param caveats what the answer takes for granted
 * @param proof the proof file, given the question's number in its problem
 * @param card what a report shows
 */
public record Reply(
    Answer.Outcome outcome,
    Description description,
    List<Diagnostic> caveats,
    Optional<IntFunction<String>> proof,
    Function<Card.Heading, Card> card) {
  public static Reply unknown(String reason, Supplier<String> problem) {
    return unknown(reason, List.of(), problem);
  }

  static Reply unknown(String reason, List<Diagnostic> caveats, Supplier<String> problem) {
    return new Reply(
        Answer.Outcome.UNKNOWN,
        Description.message(reason),
        caveats,
        Optional.empty(),
        heading -> Card.unknown(heading, problem.get(), reason));
  }
}
