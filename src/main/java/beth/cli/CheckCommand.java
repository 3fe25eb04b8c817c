package beth.cli;

import beth.answer.Replay;
import beth.prooffile.ProofFile;
import beth.syntax.InputException;
import beth.syntax.Source;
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
    return "Exit status: 0 if the proof is valid, 1 if not, 2 if the problem or a path is bad.";
  }

  @Override
  public Options options() {
    return SqlFlags.withOptions(new Options()).addOption(SqlFlags.exactOption());
  }

  @Override
  public int run(Arguments arguments, Console console) {
    List<String> operands = arguments.exactly("FILE", "PROOF");
    Path problem = Arguments.path(operands.get(0));
    Path proof = Arguments.path(operands.get(1));
    Function<Source, String> checker =
        Replay.isOfUndo(proof)
            ? Replay.against(UndoCommand.history(arguments), problem)
            : Replay.against(SqlFlags.files(arguments), problem);
    String proved;
    try {
      proved = checker.apply(Source.read(proof, ProofFile.MEGABYTES));
    } catch (InputException e) {
      if (!Files.isReadable(proof) || Files.isDirectory(proof)) {
        throw e;
      }
      console.report(e);
      console.out().println(operands.get(1) + ": not valid");
      return Status.NEGATIVE;
    }
    console.out().println(operands.get(1) + ": valid\n\n" + proved);
    return Status.SUCCESS;
  }
}
