package beth.answer;

import beth.nrc.Deadline;
import beth.nrc.Task;
import beth.report.Card;
import beth.rewrite.ImpossibleChecks;
import beth.rewrite.RewriteProblem;
import beth.rewrite.Rewriter;
import beth.rewrite.SqlProofFile;
import beth.rewrite.SqlVerdict;
import beth.rewrite.certify.SqlTheorem;
import beth.rewrite.interpolate.SetEncoding;
import beth.rewrite.refute.Remedy;
import beth.search.Prover;
import beth.sql.Algebra;
import beth.sql.Plan;
import beth.sql.Relation;
import beth.sql.read.Fragment;
import beth.syntax.Diagnostic;
import beth.syntax.Printer;
import beth.synth.Logic;
import beth.synth.Options;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A query of an SQL file, with its verdict told in SQL. */
public record SqlQuestion(RewriteProblem query, ProblemFiles.SqlFile file)
    implements DeterminacyQuestion {
  @Override
  public String target() {
    return query.name();
  }

  @Override
  public String problem() {
    return file.text().orElse(query.text());
  }

  @Override
  public List<Fragment> queries() {
    return List.of(query.fragment());
  }

  @Override
  public Task task() {
    return query.determinacy();
  }

  @Override
  public List<Diagnostic> warnings() {
    return Stream.concat(file.warnings().stream(), query.warnings().stream()).toList();
  }

  @Override
  public List<String> remarks() {
    return file.skipped();
  }

  @Override
  public Reply answer(Options options, Deadline deadline) {
    List<Diagnostic> checks = impossibleChecks(deadline);
    SqlVerdict verdict = Rewriter.answer(query, options, deadline);
    if (verdict instanceof SqlVerdict.Rewritten found) {
      SqlTheorem theorem = found.theorem();
      return new Reply(
          Answer.Outcome.SYNTHESIZED,
          rewritten(found),
          caveats(found, checks),
          Optional.of(number -> SqlProofFile.write(theorem, number)),
          heading -> Card.of(heading, problem(), found));
    } else if (verdict instanceof SqlVerdict.Refuted refuted) {
      return new Reply(
          Answer.Outcome.REFUTED,
          refuted(refuted),
          checks,
          Optional.empty(),
          heading -> Card.of(heading, problem(), refuted));
    }
    return Reply.unknown(((SqlVerdict.Unknown) verdict).reason(), checks, this::problem);
  }

  public List<Diagnostic> caveats(SqlTheorem theorem) {
    return theorem.caveats().stream()
        .map(caveat -> Diagnostic.of(file.name(), query.name() + ": " + caveat))
        .toList();
  }

  /** What a rewriting takes for granted, and why it may mislead, given the impossible checks. */
  public List<Diagnostic> caveats(SqlVerdict.Rewritten found, List<Diagnostic> checks) {
    Plan rewriting = query.read(found.theorem().sql());
    return Stream.concat(caveats(found.theorem()).stream(), vacuities(rewriting, checks).stream())
        .toList();
  }

  /** Why a rewriting may be right for the wrong reason. */
  private List<Diagnostic> vacuities(Plan rewriting, List<Diagnostic> checks) {
    if (!checks.isEmpty()
        || !Algebra.scanned(rewriting).isEmpty()
        || Algebra.tables(query.task().query()).isEmpty()) {
      return checks;
    }
    boolean comparesNull = query.text().matches("(?is).*(=|<>)\\s*null\\b.*");
    String hint =
        comparesNull
            ? "; a comparison with NULL is never true, so write IS NULL or IS NOT NULL"
            : "";
    return List.of(
        Diagnostic.of(
            file.name(), query.name() + " returns the same whatever its tables hold" + hint));
  }

  /** To be asked before a search, which may leave no time. */
  public List<Diagnostic> impossibleChecks(Deadline deadline) {
    return ImpossibleChecks.of(query, deadline).stream()
        .map(text -> Diagnostic.of(file.name(), text))
        .toList();
  }

  static String text(SqlTheorem theorem, Logic logic) {
    return theorem.sql() + ";\n\n" + theorem.guarantee() + "\nlogic: " + logic.word();
  }

  private Description rewritten(SqlVerdict.Rewritten found) {
    SqlTheorem theorem = found.theorem();
    Plan rewriting = query.read(theorem.sql());
    Map<String, Object> json = new LinkedHashMap<>();
    json.put(
        "expression",
        Printer.line(SetEncoding.expression(query.task(), rewriting, Deadline.never())));
    json.put("logic", found.logic().word());
    json.put("certified", true);
    json.put("search", found.search().word());
    json.put("sql", theorem.sql());
    json.put("exact", theorem.exact());
    Set<Relation> read = Algebra.scanned(rewriting);
    boolean viewless =
        !read.isEmpty()
            && read.stream().allMatch(relation -> relation.kind() == Relation.Kind.TABLE);
    return new Description(
        text(theorem, found.logic())
            + (viewless ? "\nno view was of use: this reads only what is kept" : ""),
        json);
  }

  /** What is lost, and the two databases that show it. */
  public static String explanation(SqlVerdict.Refuted refuted) {
    List<String> lines = new ArrayList<>(List.of(refuted.pair().loss()));
    lines.addAll(refuted.notes());
    lines.add(refuted.pair().text());
    return String.join("\n", lines);
  }

  private static Description refuted(SqlVerdict.Refuted refuted) {
    List<String> suggestions = refuted.advice();
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("counterexample", refuted.pair().json());
    if (!refuted.pair().settings().isEmpty()) {
      json.put("settings", refuted.pair().settings());
    }
    json.put(
        "suggestions",
        refuted.remedies().stream()
            .filter(remedy -> remedy.kind() == Remedy.Kind.CONSTRAINT)
            .map(Remedy::text)
            .toList());
    json.put("remedies", suggestions);
    json.put("search", Prover.Engine.SAMPLING.word());
    json.put("loss", refuted.pair().loss());
    json.put("notes", refuted.notes());
    String text =
        explanation(refuted)
            + Description.choices("There is provably a rewriting with", suggestions, "--");
    return new Description(text, json);
  }
}
