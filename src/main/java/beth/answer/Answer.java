package beth.answer;

import beth.sql.read.Fragment;
import beth.syntax.Diagnostic;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What became of one question of a batch, or of a file that gave none.
 *
 * @param question absent if the file could not be read
 * @param reply absent if the outcome is an error or a bug
 * @param notes warnings and errors, ready for standard error
 */
public record Answer(
    Place place,
    Optional<Question> question,
    Optional<Reply> reply,
    Outcome outcome,
    Description description,
    List<String> notes,
    Duration time) {

  /**
   * Where a question stands in its batch.
   *
   * @param file the path as given
   * @param index the position of the file, from 0
   * @param number the position of the question in the file, from 1
   * @param count how many questions the file has
   */
  public record Place(String file, int index, int number, int count) {}

  /** In rising order of weight: the weightiest outcome of a batch gives its exit status. */
  public enum Outcome {
    SYNTHESIZED,
    EQUIVALENT,
    REFUTED,
    DIFFERENT,
    UNKNOWN,
    ERROR,
    BUG;

    /** The value of the key {@code verdict}. */
    public String word() {
      return (this == BUG ? ERROR : this).name().toLowerCase(Locale.ROOT);
    }
  }

  static Answer failed(
      Place place,
      Optional<Question> question,
      Outcome outcome,
      List<Diagnostic> faults,
      Duration time) {
    Description description = Description.message(faults.get(0).summary());
    if (faults.size() > 1) {
      description.json().put("errors", faults.stream().map(Diagnostic::summary).toList());
    }
    List<String> notes = faults.stream().map(Diagnostic::render).toList();
    return new Answer(place, question, Optional.empty(), outcome, description, notes, time);
  }

  /** The SQL queries that were asked about. */
  public List<Fragment> queries() {
    return question.map(Question::queries).orElse(List.of());
  }

  /** Of the question, and then of its answer. */
  public List<Diagnostic> warnings() {
    return Stream.concat(
            question.stream().flatMap(asked -> asked.warnings().stream()),
            reply.stream().flatMap(given -> given.caveats().stream()))
        .toList();
  }

  /** The file and the target, as in {@code a.beth: Q}. */
  public String title() {
    return place.file() + question.map(asked -> ": " + asked.target()).orElse("");
  }
}
