package beth.cli;

import beth.answer.DeterminacyQuestion;
import beth.export.Export;
import beth.export.Notation;
import beth.export.SmtLib;
import beth.export.Tptp;
import beth.nrc.Deadline;
import beth.syntax.UsageException;
import java.util.List;
import org.apache.commons.cli.Options;

/** {@code beth export}: a task's determinacy question, for another prover. */
final class ExportCommand implements Command {
  private enum Format {
    SMTLIB,
    TPTP
  }

  @Override
  public String name() {
    return "export";
  }

  @Override
  public String operands() {
    return "FILE";
  }

  @Override
  public String summary() {
    return "Print whether the inputs determine the target, as a question in SMT-LIB or TPTP.";
  }

  @Override
  public String details() {
    return "A prover's 'unsat' or 'Theorem' means that they do.";
  }

  @Override
  public Options options() {
    return SqlFlags.withOptions(
        new Options()
            .addOption(Arguments.option("format", "NAME", "smtlib (the default) or tptp"))
            .addOption(
                Arguments.option("task", "N", "the task, counted from 1, if there are several")));
  }

  @Override
  public int run(Arguments arguments, Console console) {
    Notation notation =
        arguments.choice("format", Format.SMTLIB) == Format.TPTP ? new Tptp() : new SmtLib();
    int number = arguments.count("task", 1);
    List<DeterminacyQuestion> questions =
        SqlFlags.files(arguments).read(Arguments.path(arguments.exactly("FILE").get(0)));
    if (number > questions.size() || (questions.size() > 1 && !arguments.has("task"))) {
      throw new UsageException("choose a task from 1 to " + questions.size() + " with --task");
    }
    DeterminacyQuestion question = questions.get(number - 1);
    question.warnings().forEach(warning -> console.err().println(warning.render()));
    console.out().print(Export.of(question.task(), notation, Deadline.never()));
    return Status.SUCCESS;
  }
}
