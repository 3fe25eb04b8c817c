package beth.cli;

import beth.nrc.Deadline;
import beth.nrc.Task;
import beth.report.Card;
import beth.sql.rewrite.Answer;
import beth.sql.rewrite.Inquiry;
import beth.sql.rewrite.witness.Database;
import beth.sql.rewrite.witness.Exhibit;
import beth.syntax.Diagnostic;
import beth.syntax.Source;
import beth.synth.Options;
import beth.synth.Verdict;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A query of an SQL file, with its verdict told in SQL. */
final class SqlQuestion implements Question {
  private final Source source;
  private final Inquiry inquiry;

  /** The answer behind the last verdict, which has more to say than the verdict. */
  private volatile @Nullable Answer last;

  SqlQuestion(Source source, Inquiry inquiry) {
    this.source = source;
    this.inquiry = inquiry;
  }

  @Override
  public String target() {
    return inquiry.name();
  }

  @Override
  public Task task() {
    return inquiry.task();
  }

  @Override
  public List<Diagnostic> warnings() {
    return inquiry.warnings();
  }

  @Override
  public Verdict answer(Options options, Deadline deadline) {
    Answer answer = inquiry.answer(options, deadline);
    last = answer;
    return answer.verdict();
  }

  @Override
  public Description describe(Verdict verdict, Deadline deadline) {
    if (verdict instanceof Verdict.Unknown unknown) {
      return Description.message(unknown.reason());
    }
    Answer answer = Objects.requireNonNull(last);
    return answer instanceof Answer.Rewritten rewritten
        ? rewritten(rewritten)
        : refuted((Answer.Refuted) answer);
  }

  @Override
  public Card card(Card.Heading heading, Verdict verdict) {
    Answer answer =
        verdict instanceof Verdict.Unknown unknown
            ? new Answer.Unknown(unknown)
            : Objects.requireNonNull(last);
    return Card.of(heading, source.text(), this::task, answer);
  }

  private Description rewritten(Answer.Rewritten answer) {
    Map<String, Object> json = Description.of(task(), answer.verdict()).json();
    // The proof is about the encoded program, and not about this text.
    json.put("certified", false);
    json.put("sql", answer.sql());
    json.put("exact", answer.exact());
    String duplicates =
        answer.exact()
            ? "exact: the query has no duplicate rows, so this returns just what it does"
            : "not exact: duplicates are removed; the query may return a row more than once";
    return new Description(
        answer.sql() + ";\n\n" + duplicates + "\nlogic: " + json.get("logic"), json);
  }

  private static Description refuted(Answer.Refuted answer) {
    Map<String, Object> pair = new LinkedHashMap<>();
    pair.put("first", tables(answer.witness().first().database()));
    pair.put("second", tables(answer.witness().second().database()));
    List<String> suggestions = answer.verdict().suggestions();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("counterexample", pair);
    json.put("suggestions", suggestions);
    json.put("search", answer.verdict().search().word());
    String text = Exhibit.text(answer.witness());
    if (!suggestions.isEmpty()) {
      text += "\n\nThere is provably a rewriting if your data also satisfies ";
      text += suggestions.size() == 1 ? "this:" : "any one of these lines:";
      text +=
          suggestions.stream()
              .map(s -> "\n  " + s.replace('\n', ' '))
              .collect(Collectors.joining());
    }
    return new Description(text, json);
  }

  private static Map<String, Object> tables(Database database) {
    Map<String, Object> json = new LinkedHashMap<>();
    database.tables().forEach((table, grid) -> json.put(table.name().text(), grid.objects()));
    return json;
  }
}
