package beth.answer;

import beth.prooffile.ProofFile;
import beth.rewrite.SqlProofFile;
import beth.rewrite.StoredClaims;
import beth.syntax.InputException;
import beth.syntax.Printer;
import beth.syntax.Source;
import beth.synth.Logic;
import beth.synth.Verdict;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/** Checks saved proofs against the problem that they are for. */
public final class Replay {
  private Replay() {}

  /** Reads a problem. The function says what a proof proves, or throws {@link InputException}. */
  public static Function<Source, String> against(ProblemFiles files, Path problem) {
    return ProblemFiles.isSql(problem)
        ? ofQueries(files.queries(problem))
        : ofTasks(files.read(problem));
  }

  private static Function<Source, String> ofTasks(List<DeterminacyQuestion> questions) {
    return proof -> {
      ProofFile.Checked checked =
          ProofFile.check(questions.stream().map(DeterminacyQuestion::task).toList(), proof);
      return Printer.pretty(checked.program())
          + "\n\nlogic: "
          + Logic.withAxioms(checked.theorem())
          + (checked.theorem().certified().isEmpty() ? "\n" + Verdict.Synthesized.UNCERTIFIED : "");
    };
  }

  private static Function<Source, String> ofQueries(List<SqlQuestion> questions) {
    return proof -> {
      StoredClaims.Checked checked =
          SqlProofFile.check(questions.stream().map(SqlQuestion::query).toList(), proof);
      StringBuilder text =
          new StringBuilder(
              checked.theorem().isRewriting()
                  ? SqlQuestion.text(checked.theorem(), checked.logic())
                  : ComparisonQuestion.EQUIVALENT);
      checked.theorem().caveats().forEach(caveat -> text.append("\nwarning: ").append(caveat));
      return text
          + (checked.replayed()
              ? ""
              : "\nits steps were not replayed, being those of other rules; its claim was proved again");
    };
  }
}
