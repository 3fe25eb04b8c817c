package beth.prooffile;

import beth.kernel.Derivation;
import beth.kernel.Hypothesis;
import beth.kernel.Inference;
import beth.kernel.Kernel;
import beth.logic.Formula;
import beth.logic.FormulaText;
import beth.logic.Formulas;
import beth.logic.Lowering;
import beth.logic.Sequent;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Task;
import beth.syntax.Printer;
import beth.synth.Certificate;
import beth.synth.Route;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Lays out a proof, with comments that show the hypotheses which it uses. */
final class ProofWriter {
  /** Deeper cases are not indented further. */
  private static final int DEEPEST_INDENT = 20;

  /** Past this length a file gets no more comments, so that large proofs stay readable by check. */
  private static final int COMMENTED_LENGTH = 2_000_000;

  private final StringBuilder text = new StringBuilder();
  private final Set<String> used = new HashSet<>();

  private ProofWriter(Task task, int number) {
    line(0, "beth proof " + ProofFile.VERSION);
    line(0, "task " + number + "  # " + task.name().replaceAll("\\p{Cntrl}", " "));
  }

  static String skeleton(Task task, int number) {
    ProofWriter writer = new ProofWriter(task, number);
    for (Sequent sequent : Lowering.determinacy(task, Deadline.never()).leaves()) {
      writer.used.addAll(sequent.hypotheses().keySet());
      writer.heading("determined", sequent);
      writer.line(1, "z: subset  # z.1 is a member of the small set, and z.2 is the goal");
      writer.line(0, "qed");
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
    used.clear();
    collect(derivation);
    heading(word, sequent);
    steps(derivation, Kernel.check(sequent, derivation, Deadline.never()).root(), 1);
    line(0, "qed");
  }

  private void collect(Derivation step) {
    used.addAll(step.arguments());
    step.premises().forEach(this::collect);
  }

  private void heading(String word, Sequent sequent) {
    line(0, "\n" + word);
    for (Map.Entry<String, Formula> hypothesis : sequent.hypotheses().entrySet()) {
      comment(1, hypothesis.getKey(), FormulaText.of(hypothesis.getValue()));
    }
    if (sequent.conclusion().isPresent()) {
      Sequent.Inclusion goal = sequent.conclusion().get();
      line(1, ("# to show: " + goal.small() + " ⊆ " + goal.large()).replaceAll("\\p{Cntrl}", " "));
    }
  }

  private void steps(Derivation step, Inference checked, int depth) {
    StringBuilder words = new StringBuilder(step.label() + ": " + step.rule().word());
    step.arguments().forEach(argument -> words.append(' ').append(argument));
    line(depth, step.number() == null ? words.toString() : words + " with " + step.number());
    boolean cases = step.premises().size() > 1;
    for (int i = 0; i < step.premises().size(); i++) {
      if (cases) {
        line(depth, "{");
      }
      int inner = cases ? depth + 1 : depth;
      Inference.Premise premise = checked.premises().get(i);
      for (Hypothesis added : premise.added()) {
        Formula formula = added.goal() ? Formulas.not(added.formula()) : added.formula();
        comment(inner, added.name(), (added.goal() ? "to show: " : "") + FormulaText.of(formula));
      }
      steps(step.premises().get(i), premise.proof(), inner);
      if (cases) {
        line(depth, "}");
      }
    }
  }

  private void comment(int depth, String name, String formula) {
    if (used.contains(name) && text.length() < COMMENTED_LENGTH) {
      line(depth, "#   " + name + "  " + formula);
    }
  }

  private void line(int depth, String line) {
    text.append("  ".repeat(Math.min(depth, DEEPEST_INDENT))).append(line).append('\n');
  }
}
