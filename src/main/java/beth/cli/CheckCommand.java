package beth.cli;

import beth.prooffile.ProofFile;
import beth.rewrite.SqlProofFile;
import beth.rewrite.StoredClaims;
import beth.syntax.InputException;
import beth.syntax.Printer;
import beth.syntax.Source;
import beth.synth.Logic;
import beth.synth.Verdict;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.cli.Options;

/** {@code beth check}: replays a saved proof. */
final class CheckCommand implements Command {
  @Override
  public String name() {
    return "check";
  }

  @Override
  public String operands() {
    return "FILE PROOF";
  }

  @Override
  public String summary() {
    return "Replay a saved proof against its problem, without Z3, and print the program.";
  }

  @Override
  public String details() {
    return "Exit status: 0 if the proof is valid, 1 if it is not, 2 if the problem or a path is bad.";
  }

  @Override
  public Options options() {
    return ProblemFiles.withOptions(new Options()).addOption(ProblemFiles.exactOption());
  }

  @Override
  public int run(Arguments arguments, Console console) {
    List<String> operands = arguments.exactly("FILE", "PROOF");
    ProblemFiles files = new ProblemFiles(arguments);
    Path problem = Arguments.path(operands.get(0));
    Function<Source, String> checker =
        ProblemFiles.isSql(problem)
            ? ofQueries(files.queries(problem))
            : ofTasks(files.read(problem));
    Path proof = Arguments.path(operands.get(1));
    String proved;
    try {
      proved = checker.apply(Source.read(proof, ProofFile.MEGABYTES));
    } catch (InputException e) {
      if (!Files.isReadable(proof) || Files.isDirectory(proof)) {
        throw e;
      }
      console.err().println(e.diagnostic().render());
      console.out().println(operands.get(1) + ": not valid");
      return Status.NEGATIVE;
    }
    console.out().println(operands.get(1) + ": valid\n\n" + proved);
    return Status.SUCCESS;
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
