package beth.rewrite;

import beth.nrc.Deadline;
import beth.nrc.LimitExceeded;
import beth.prooffile.ProofFile;
import beth.prooffile.ProofLines;
import beth.prooffile.StepReader;
import beth.rewrite.StoredClaims.Checked;
import beth.rewrite.certify.Oracle;
import beth.rewrite.certify.SqlTheorem;
import beth.rewrite.task.RewriteTask;
import beth.sql.Relation;
import beth.sql.UnsupportedSql;
import beth.syntax.InputException;
import beth.syntax.Source;
import beth.synth.Logic;
import beth.synth.Options;
import beth.synth.Search;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Writes and checks the proof files of SQL problems. The format is described in docs/proofs.md. */
public final class SqlProofFile {
  private static final String MARGIN = "  |";
  private static final Duration PROVING_AGAIN = Duration.ofMinutes(1);

  private final ProofLines lines;
  private final StepReader steps;

  private SqlProofFile(Source source) {
    this.lines = new ProofLines(source);
    this.steps = new StepReader(lines);
  }

  /**
   * The file for a theorem about a query, which is counted from 1 within its problem. An
   * equivalence is with the query before it.
   */
  public static String write(SqlTheorem theorem, int number) {
    StringBuilder text = new StringBuilder(ProofFile.header(number, "query" + number));
    text.append(
        !theorem.isRewriting()
            ? "\nequivalent"
            : theorem.exact() ? "\nrewriting exact" : "\nrewriting set");
    text.append(theorem.usesDefinitions() ? " definitions\n" : "\n");
    Stream.of(theorem.sql().split("\n", -1))
        .filter(line -> theorem.isRewriting())
        .forEach(line -> text.append(MARGIN).append(line).append('\n'));
    StoredClaims.write(text, theorem);
    return StoredClaims.ended(text);
  }

  /**
   * Checks a proof for one of a problem's queries, without Z3.
   *
   * @throws InputException at the place where the file is malformed or a step does not follow
   */
  public static Checked check(List<RewriteProblem> problems, Source source) {
    SqlProofFile file = new SqlProofFile(source);
    ProofFile.Header header = ProofFile.header(file.lines, problems.size());
    RewriteProblem problem = problems.get(header.number() - 1);
    try {
      if (header.version() == 1) {
        return file.migrated(problem);
      } else if (file.lines.words().contains("rewriting")) {
        return file.rewriting(problem);
      } else if (file.lines.words().contains("equivalent") && header.number() > 1) {
        return file.equivalence(new QueryPair(problems.get(header.number() - 2), problem));
      }
      ProofFile.Checked determined =
          ProofFile.check(Collections.nCopies(header.number(), problem.determinacy()), source);
      return new Checked(file.provedAgain(problem, relation -> true), determined.logic(), true);
    } catch (UnsupportedSql | LimitExceeded e) {
      throw new InputException(source.name(), String.valueOf(e.getMessage()));
    }
  }

  private Checked rewriting(RewriteProblem problem) {
    int start = lines.start();
    String kind = heading("rewriting (exact|set)", "\"rewriting exact\" or \"rewriting set\"");
    List<String> sql = new ArrayList<>();
    for (; !lines.words().isEmpty() && lines.words().get(0).startsWith("|"); lines.advance()) {
      String line = lines.source().text().substring(lines.start(), lines.end());
      sql.add(line.substring(line.indexOf('|') + 1).replace("\n", ""));
    }
    RewriteTask task = problem.task();
    if (task.exact() && !kind.contains("exact")) {
      throw lines.error(start, "this rewriting is not proved exact");
    }
    return replayed(
            kind,
            (oracle, deadline) ->
                SqlTheorem.prove(
                    task,
                    problem::read,
                    String.join("\n", sql),
                    kind.contains("exact"),
                    oracle,
                    deadline))
        .filter(checked -> task.inputs().containsAll(problem.names(checked.theorem().sql())))
        .orElseThrow(
            () ->
                lines.error(
                    start,
                    "the claims do not show that this SQL reads only the views and kept tables, and returns the query's rows"));
  }

  private Checked equivalence(QueryPair pair) {
    int start = lines.start();
    return replayed(heading("equivalent", "\"equivalent\""), pair::prove)
        .orElseThrow(
            () -> lines.error(start, "the claims do not show that the two queries are equivalent"));
  }

  private String heading(String pattern, String expected) {
    String words = String.join(" ", lines.words());
    if (!words.matches(pattern + "( definitions)?")) {
      throw lines.expected(expected);
    }
    lines.advance();
    return words;
  }

  private Optional<Checked> replayed(
      String heading, BiFunction<Oracle, Deadline, Optional<SqlTheorem>> rules) {
    StoredClaims claims = new StoredClaims(lines, steps, heading.endsWith("definitions"));
    return claims.check(rules, StoredClaims.end(lines));
  }

  /**
   * The steps of format 1 are about an encoding of SQL that was not sound, so they are only parsed.
   * What the file claims is proved again: that the relations which its program reads suffice.
   */
  private Checked migrated(RewriteProblem problem) {
    do {
      lines.skip("determined");
      steps.read();
    } while (lines.at("determined"));
    Predicate<Relation> read = relation -> true;
    if (lines.at("program")) {
      int from = lines.end();
      while (!lines.words().isEmpty()
          && !(lines.at("equal") && lines.source().text().startsWith("equal", lines.start()))) {
        lines.advance();
      }
      String program =
          lines.source().text().substring(from, lines.start()).toLowerCase(Locale.ROOT);
      read = relation -> program.contains(relation.name().folded());
      lines.skip("equal");
      steps.read();
    }
    StoredClaims.end(lines);
    return new Checked(provedAgain(problem, read), Logic.INTUITIONISTIC, false);
  }

  private SqlTheorem provedAgain(RewriteProblem problem, Predicate<Relation> inputs) {
    SqlVerdict verdict =
        Rewriter.answer(
            problem,
            task -> task.withInputs(task.inputs().stream().filter(inputs).toList()),
            Options.DEFAULT.withEngines(Search.TABLEAU.engines()),
            Deadline.after(PROVING_AGAIN));
    if (verdict instanceof SqlVerdict.Rewritten found) {
      return found.theorem();
    }
    throw new InputException(
        lines.source().name(),
        verdict instanceof SqlVerdict.Unknown unknown
            ? "no SQL was proved from what this file claims: " + unknown.reason()
            : "what this file claims is false; 'beth synth' shows two databases that refute it");
  }
}
