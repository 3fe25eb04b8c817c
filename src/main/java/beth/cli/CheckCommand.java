package beth.cli;

import beth.nrc.Task;
import beth.prooffile.ProofFile;
import beth.syntax.InputException;
import beth.syntax.Printer;
import beth.syntax.Source;
import beth.synth.Logic;
import beth.synth.Verdict;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.AbstractList;
import java.util.List;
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
    return new Options().addOption(Arguments.keepOption());
  }

  @Override
  public int run(Arguments arguments, Console console) {
    List<String> operands = arguments.exactly("FILE", "PROOF");
    List<Question> questions = ProblemFiles.read(Arguments.path(operands.get(0)), arguments.kept());
    Path proof = Arguments.path(operands.get(1));
    ProofFile.Checked checked;
    try {
      checked = ProofFile.check(tasks(questions), Source.read(proof, ProofFile.MEGABYTES));
    } catch (InputException e) {
      if (!Files.isReadable(proof) || Files.isDirectory(proof)) {
        throw e;
      }
      console.err().println(e.diagnostic().render());
      console.out().println(operands.get(1) + ": not valid");
      return Status.NEGATIVE;
    }
    console.out().println(operands.get(1) + ": valid\n");
    console.out().println(Printer.pretty(checked.program()));
    console.out().println("\nlogic: " + Logic.withAxioms(checked.theorem()));
    if (checked.theorem().certified().isEmpty()) {
      console.out().println(Verdict.Synthesized.UNCERTIFIED);
    }
    return Status.SUCCESS;
  }

  /** Only the task that the proof names is asked for, since another question may be faulty. */
  private static List<Task> tasks(List<Question> questions) {
    return new AbstractList<>() {
      @Override
      public Task get(int index) {
        return questions.get(index).task();
      }

      @Override
      public int size() {
        return questions.size();
      }
    };
  }
}
