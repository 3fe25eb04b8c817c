package beth.cli;

import beth.answer.DeterminacyQuestion;
import beth.prooffile.ProofFile;
import beth.syntax.UsageException;
import java.util.List;
import org.apache.commons.cli.Options;

/** {@code beth sequent}: the start of a proof file, for someone who will write the steps. */
final class SequentCommand implements Command {
  @Override
  public String name() {
    return "sequent";
  }

  @Override
  public String operands() {
    return "FILE";
  }

  @Override
  public String summary() {
    return "Print the hypotheses and goals of a task, as the start of a proof file.";
  }

  @Override
  public Options options() {
    return SqlFlags.withOptions(
        new Options()
            .addOption(
                Arguments.option("task", "N", "the task to print, counted from 1 (default 1)")));
  }

  @Override
  public int run(Arguments arguments, Console console) {
    String file = arguments.exactly("FILE").get(0);
    int number = arguments.count("task", 1);
    List<DeterminacyQuestion> questions = SqlFlags.files(arguments).read(Arguments.path(file));
    if (number > questions.size()) {
      throw new UsageException("there is no task " + number + ": the file has " + questions.size());
    }
    console.out().print(ProofFile.skeleton(questions.get(number - 1).task(), number));
    return Status.SUCCESS;
  }
}
