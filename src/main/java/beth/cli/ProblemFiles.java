package beth.cli;

import beth.nrc.Task;
import beth.report.Card;
import beth.sql.rewrite.Inquiry;
import beth.syntax.InputException;
import beth.syntax.Language;
import beth.syntax.Source;
import beth.synth.Verdict;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The one place where a file becomes questions to answer. */
final class ProblemFiles {
  private record Stated(Source source, Task task) implements Question {
    @Override
    public String target() {
      return task.name();
    }

    @Override
    public Card card(Card.Heading heading, Verdict verdict) {
      return Card.of(heading, source.text(), task, verdict);
    }
  }

  private ProblemFiles() {}

  /**
   * The questions of a file in order, of which there is at least one.
   *
   * @param kept the base tables that the rewriting of a SQL query may read
   * @throws InputException if the file as a whole cannot be used
   */
  static List<Question> read(Path path, List<String> kept) {
    Source source = Source.read(path);
    if (source.name().toLowerCase(Locale.ROOT).endsWith(".sql")) {
      return Inquiry.read(source, kept).stream()
          .<Question>map(inquiry -> new SqlQuestion(source, inquiry))
          .toList();
    }
    List<Question> questions = new ArrayList<>();
    for (Task task : Language.problem(source).tasks()) {
      questions.add(new Stated(source, task));
    }
    if (questions.isEmpty()) {
      throw new InputException(
          source.name(), "there is no task; add a 'synthesize', 'rewrite' or 'invert' statement");
    }
    return questions;
  }
}
