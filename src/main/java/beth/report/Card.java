package beth.report;

import beth.nrc.Task;
import beth.rewrite.SqlVerdict;
import beth.rewrite.certify.SqlTheorem;
import beth.rewrite.refute.ExampleDatabase;
import beth.rewrite.refute.PlanDifference;
import beth.syntax.Printer;
import beth.synth.Loss;
import beth.synth.Review;
import beth.synth.Verdict;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/**
 * What the page shows of one task. It holds only markup, so that a batch keeps no proofs alive. Any
 * thread with a large stack may make one.
 */
public final class Card {
  private static final int LONGEST_LISTING = 30_000;
  private static final int LONGEST_GIST = 200;
  private static final int COLUMNS = 92;

  /** Longer problems start folded, to keep the answer on the first screen. */
  private static final int UNFOLDED_LINES = 16;

  private final Heading heading;
  private final Html body = new Html();
  private String gist = "";
  private String proof = "";

  /**
   * What every card starts with.
   *
   * @param target empty for a file that could not be read
   * @param verdict as JSON has it
   * @param notes warnings and errors, as standard error shows them
   * @param queries the SQL that was asked about
   */
  public record Heading(
      String file,
      String target,
      String verdict,
      Duration time,
      List<String> notes,
      List<String> queries) {}

  private Card(Heading heading) {
    this.heading = heading;
    for (String note : heading.notes()) {
      body.leaf(
          note.startsWith("warning:") ? "pre.notice.warning" : "pre.notice",
          Html.clipped(note, LONGEST_LISTING));
    }
  }

  /** A file or a task that has no verdict. Its notes tell why. */
  public static Card failed(Heading heading, String message) {
    Card card = new Card(heading);
    card.gist = message;
    return card;
  }

  /** A task in the problem language, with the text of its file. */
  public static Card of(Heading heading, String problem, Task task, Review review) {
    Verdict verdict = review.verdict();
    Card card = new Card(heading);
    card.problem(problem);
    if (verdict instanceof Verdict.Synthesized found) {
      card.listing(
          "Program", Printer.pretty(found.program(), COLUMNS, task.specification().hidden()));
      if (!found.certified()) {
        card.body.leaf("p.aside", "This program is " + Verdict.Synthesized.UNCERTIFIED + ".");
      }
      card.domain(found);
      card.proof = ProofTree.of(found.theorem());
    } else if (verdict instanceof Verdict.Refuted refuted) {
      card.loss(Loss.of(task, refuted.counterexample()), List.of());
      card.suggestions(review.advice());
      card.body.leaf("h3.title", "Counterexample");
      card.body.markup(Instances.of(task, refuted.counterexample()));
    } else {
      card.unknown(((Verdict.Unknown) verdict).reason());
    }
    return card;
  }

  /** A task or a query that has neither answer. */
  public static Card unknown(Heading heading, String problem, String reason) {
    Card card = new Card(heading);
    card.problem(problem);
    card.unknown(reason);
    return card;
  }

  /** A query of an SQL file, with its rewriting. */
  public static Card of(Heading heading, String problem, SqlVerdict.Rewritten found) {
    Card card = new Card(heading);
    card.problem(problem);
    card.listing("Rewriting", found.theorem().sql() + ";");
    card.body.leaf("p.aside", found.theorem().guarantee());
    card.proof = ProofTree.of(found.theorem());
    return card;
  }

  /** A query of an SQL file, with the databases that refute it. */
  public static Card of(Heading heading, String problem, SqlVerdict.Refuted refuted) {
    Card card = new Card(heading);
    card.problem(problem);
    card.loss(refuted.pair().loss(), refuted.notes());
    card.suggestions(refuted.advice());
    card.body.leaf("h3.title", "Counterexample").markup(Instances.of(refuted.pair()));
    card.inserts("First database", refuted.pair().first());
    card.inserts("Second database", refuted.pair().second());
    return card;
  }

  /** Two queries that are proved equivalent. */
  public static Card of(Heading heading, String problem, String claim, SqlTheorem theorem) {
    Card card = new Card(heading);
    card.problem(problem);
    card.body.leaf("p", claim);
    card.proof = ProofTree.of(theorem);
    return card;
  }

  /** Two queries, with a database on which they differ. */
  public static Card different(Heading heading, String problem, PlanDifference difference) {
    Card card = new Card(heading);
    card.problem(problem);
    card.body.leaf("h3.title", "Counterexample");
    card.body.markup(Instances.of(difference));
    card.inserts("The database", difference.database());
    return card;
  }

  /** A migration, with the script that undoes it and the proof for each table. */
  public static Card script(Heading heading, String problem, String sql, List<SqlTheorem> proofs) {
    Card card = new Card(heading);
    card.problem(problem);
    card.listing("Undo script", sql);
    card.proof = String.join("", proofs.stream().map(ProofTree::of).toList());
    return card;
  }

  /** A migration, with the text that shows how it loses data. */
  public static Card lossy(Heading heading, String problem, String culprit, String text) {
    Card card = new Card(heading);
    card.problem(problem);
    card.gist = culprit;
    card.body.leaf("h3.title", "Counterexample");
    card.code("pre", text);
    return card;
  }

  private void problem(String text) {
    long lines = text.strip().lines().count();
    body.open("details", lines <= UNFOLDED_LINES ? new String[] {"open", ""} : new String[0]);
    body.open("summary.title").text("Problem ").leaf("small", Html.count(lines, "line")).close();
    code("pre", text.strip());
    body.close();
    if (!heading.queries().isEmpty()) {
      body.leaf("h3.title", heading.queries().size() == 1 ? "Query" : "Queries");
      heading.queries().forEach(query -> code("pre", query + ";"));
    }
  }

  private void listing(String title, String program) {
    gist = program;
    body.leaf("h3.title", title);
    code("pre.program", program);
  }

  private void code(String element, String text) {
    String shown = Html.clipped(text, LONGEST_LISTING);
    body.open("div.listing");
    if (shown.equals(text)) {
      body.leaf("button.copy", "Copy");
    }
    body.open(element);
    for (String line : shown.split("(?<=\n)", -1)) {
      if (line.startsWith("#") || (line.startsWith("--") && !line.startsWith("--keep "))) {
        body.leaf("span.comment", line);
      } else {
        body.text(line);
      }
    }
    body.close().close();
    if (!shown.equals(text)) {
      body.leaf(
          "p.cut", "Only the first " + Html.count(LONGEST_LISTING, "character") + " are shown.");
    }
  }

  private void domain(Verdict.Synthesized found) {
    if (found.domain().isPresent()) {
      body.open("h3.title").text("Domain ").leaf("small", "the inputs that have a solution");
      body.close();
      code(
          "pre",
          Printer.pretty(
              found.domain().get(), COLUMNS, found.theorem().task().specification().hidden()));
    }
  }

  private void loss(String sentence, List<String> notes) {
    gist = sentence;
    body.leaf("p.loss", sentence);
    notes.forEach(note -> body.leaf("p", note));
  }

  private void suggestions(List<String> suggestions) {
    if (!suggestions.isEmpty()) {
      body.open("h3.title").text("Suggestions ");
      String which = suggestions.size() == 1 ? "this" : "each box alone";
      body.leaf("small", which + " provably makes the task solvable").close();
      suggestions.forEach(
          suggestion -> code("pre.program", suggestion.replaceAll("^`(--keep .*)`$", "$1")));
    }
  }

  private void inserts(String title, ExampleDatabase database) {
    body.leaf("h3.title", title);
    if (database.inserts().isEmpty()) {
      body.leaf("p.aside", "It has no rows.");
    } else {
      code("pre", String.join("\n", database.inserts()));
    }
  }

  private void unknown(String reason) {
    gist = reason;
    body.leaf("h3.title", "Reason").leaf("p", reason);
  }

  Heading heading() {
    return heading;
  }

  /** The answer in one short line, for the table. */
  String gist() {
    return Html.clipped(gist.replaceAll("\\s+", " "), LONGEST_GIST);
  }

  String time() {
    long millis = heading.time().toMillis();
    return millis < 1_000 ? millis + " ms" : String.format(Locale.ROOT, "%.1f s", millis / 1e3);
  }

  /** Markup for all but the proof. */
  String body() {
    return body.toString();
  }

  /** Markup for the proof, if there is one. */
  String proof() {
    return proof;
  }
}
