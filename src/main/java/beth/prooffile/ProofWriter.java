package beth.prooffile;

import beth.kernel.Derivation;
import beth.logic.Lowering;
import beth.logic.Sequent;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Task;
import beth.syntax.Printer;
import beth.synth.Certificate;
import beth.synth.Route;
import java.util.List;

/** Lays out the sections of a proof file. */
final class ProofWriter {
  private final StringBuilder text = new StringBuilder();

  private ProofWriter(Task task, int number) {
    line(0, "beth proof " + ProofFile.VERSION);
    line(0, "task " + number + "  # " + task.name().replaceAll("\\p{Cntrl}", " "));
  }

  static String skeleton(Task task, int number) {
    ProofWriter writer = new ProofWriter(task, number);
    for (Sequent sequent : Lowering.determinacy(task, Deadline.never()).leaves()) {
      writer.line(0, "\ndetermined");
      StepWriter.skeleton(writer.text, sequent);
    }
    writer.line(0, "\nend");
    return writer.text.toString();
  }

  static String write(Task whole, int number, Certificate certificate) {
    ProofWriter writer = new ProofWriter(whole, number);
    for (String name : certificate.through()) {
      writer.line(
          0, "through " + Printer.line(new Expr.Name(name, whole.specification().typeOf(name))));
    }
    Task task = new Route(whole, certificate.through()).goal();
    List<Sequent> leaves = Lowering.determinacy(task, Deadline.never()).leaves();
    for (int i = 0; i < leaves.size(); i++) {
      writer.section("determined", leaves.get(i), certificate.determinacy().get(i));
    }
    if (certificate.program().isPresent()) {
      Certificate.Certified certified = certificate.program().get();
      writer.line(0, "\nprogram");
      for (String line : Printer.pretty(certified.program(), Printer.COLUMNS - 2).split("\n", -1)) {
        writer.line(1, line);
      }
      Lowering.Entailment entailment =
          Lowering.entailment(
              task.specification(), task.equalsTarget(certified.program()), Deadline.never());
      writer.section("equal", entailment.sequent(), certified.equality());
    }
    writer.line(0, "\nend");
    return writer.text.toString();
  }

  private void section(String word, Sequent sequent, Derivation derivation) {
    line(0, "\n" + word);
    StepWriter.write(text, sequent, derivation);
  }

  private void line(int depth, String line) {
    text.append("  ".repeat(depth)).append(line).append('\n');
  }
}
