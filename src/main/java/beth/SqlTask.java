package beth;

import beth.answer.ComparisonQuestion;
import beth.answer.SqlQuestion;
import beth.nrc.Deadline;
import beth.rewrite.QueryPair;
import beth.rewrite.Rewriter;
import beth.rewrite.SqlVerdict;
import beth.syntax.Diagnostic;
import beth.synth.Options;
import java.time.Duration;
import java.util.List;

/** A SQL query, with what is declared above it. */
public final class SqlTask {
  private final SqlQuestion question;
  private final int number;

  SqlTask(SqlQuestion question, int number) {
    this.question = question;
    this.number = number;
  }

  /** The query as written. */
  public String sql() {
    return question.query().text();
  }

  /**
   * What was left out in reading and may bear on an answer, such as a view that is not understood.
   */
  public List<String> warnings() {
    return Workers.briefly(() -> question.warnings().stream().map(Diagnostic::summary).toList());
  }

  /**
   * Searches for a query over the views that returns the same rows, or for two databases that show
   * there is none. Returns at most about a second after the limit.
   *
   * @throws ProblemException if the query is not valid SQL
   * @throws IllegalArgumentException if the limit is not positive
   */
  public Rewriting rewrite(Duration limit) throws InterruptedException {
    return Workers.search(limit, this::rewriting, Rewriting.Unknown::new);
  }

  private Rewriting rewriting(Deadline deadline) {
    List<Diagnostic> checks = question.impossibleChecks(deadline);
    SqlVerdict verdict = Rewriter.answer(question.query(), Options.DEFAULT, deadline);
    if (verdict instanceof SqlVerdict.Rewritten found) {
      return new Rewriting.Found(
          found.theorem(), number, messages(question.caveats(found, checks)));
    } else if (verdict instanceof SqlVerdict.Refuted refuted) {
      return new Rewriting.Refuted(refuted);
    }
    return new Rewriting.Unknown(((SqlVerdict.Unknown) verdict).reason());
  }

  /**
   * Decides whether two queries of one text return the same rows, duplicates included, in every
   * database that is valid under what is declared above the later one.
   *
   * @throws ProblemException if a query is not valid SQL
   * @throws IllegalArgumentException if they are of different texts, or the limit is not positive
   */
  public SqlComparison compare(SqlTask other, Duration limit) throws InterruptedException {
    if (!question.file().equals(other.question.file())) {
      throw new IllegalArgumentException("only queries that were read together can be compared");
    } else if (other.number < number) {
      return other.compare(this, limit);
    }
    ComparisonQuestion pair = new ComparisonQuestion(question, other.question, other.number);
    return Workers.search(
        limit, deadline -> comparison(pair, deadline), SqlComparison.Unknown::new);
  }

  private static List<String> messages(List<Diagnostic> diagnostics) {
    return diagnostics.stream().map(Diagnostic::message).toList();
  }

  private static SqlComparison comparison(ComparisonQuestion pair, Deadline deadline) {
    List<Diagnostic> checks = pair.impossibleChecks(deadline);
    QueryPair.Finding finding = pair.compare(Options.DEFAULT, deadline);
    if (finding instanceof QueryPair.Equivalent found) {
      return new SqlComparison.Equivalent(messages(pair.caveats(found.theorem(), checks)));
    } else if (finding instanceof QueryPair.Different found) {
      return new SqlComparison.Different(found.difference());
    }
    return new SqlComparison.Unknown(((QueryPair.Undecided) finding).reason());
  }

  /** The same as {@link #sql}. */
  @Override
  public String toString() {
    return sql();
  }
}
