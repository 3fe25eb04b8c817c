package beth.answer;

import beth.prooffile.ProofFile;
import beth.rewrite.SqlProofFile;
import beth.rewrite.StoredClaims;
import beth.syntax.InputException;
import beth.syntax.Printer;
import beth.syntax.Source;
import beth.synth.Logic;
import beth.synth.Verdict;
import beth.undo.MigrationHistory;
import beth.undo.MigrationStep;
import beth.undo.UndoProofFile;
import beth.undo.UndoTheorem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/** Checks saved proofs against the problem that they are for. */
public final class Replay {
  private static final String PROVED_AGAIN =
      "its steps were not replayed, being those of other rules; its claim was proved again";

  private Replay() {}

  /** Reads a problem. The function says what a proof proves, or throws {@link InputException}. */
  public static Function<Source, String> against(ProblemFiles files, Path problem) {
    return ProblemFiles.isSql(problem)
        ? ofQueries(files.queries(problem))
        : ofTasks(files.read(problem));
  }

  /** The same for a migration, or a folder of them. */
  public static Function<Source, String> against(MigrationHistory history, Path problem) {
    List<Path> files =
        Files.isDirectory(problem) ? MigrationHistory.files(problem) : List.of(problem);
    List<MigrationStep> steps = files.stream().map(history::next).toList();
    return proof -> {
      UndoTheorem theorem = UndoProofFile.check(steps, proof);
      StringBuilder text = new StringBuilder(theorem.sql().strip());
      theorem.caveats().forEach(caveat -> text.append("\nwarning: ").append(caveat));
      return text.toString();
    };
  }

  /** Whether a file can be read, and says that it is the proof of an undo script. */
  public static boolean isOfUndo(Path proof) {
    try {
      return Files.isRegularFile(proof)
          && UndoProofFile.isOne(Source.read(proof, ProofFile.MEGABYTES));
    } catch (InputException e) {
      return false;
    }
  }

  private static Function<Source, String> ofTasks(List<DeterminacyQuestion> questions) {
    return proof -> {
      ProofFile.Checked checked =
          ProofFile.check(questions.stream().map(DeterminacyQuestion::task).toList(), proof);
      return Printer.pretty(checked.program(), checked.theorem().task().specification().hidden())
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
      return text + (checked.replayed() ? "" : "\n" + PROVED_AGAIN);
    };
  }
}
