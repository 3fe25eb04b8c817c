package beth.prooffile;

import beth.kernel.Derivation;
import beth.kernel.Hypothesis;
import beth.kernel.Inference;
import beth.kernel.Kernel;
import beth.logic.Formula;
import beth.logic.FormulaText;
import beth.logic.Formulas;
import beth.logic.Sequent;
import beth.nrc.Deadline;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Lays out a derivation, with comments that show the hypotheses which it uses. */
public final class StepWriter {
  /** Deeper cases are not indented further. */
  private static final int DEEPEST_INDENT = 20;

  /** Past this length a file gets no more comments, so that large proofs stay readable by check. */
  private static final int COMMENTED_LENGTH = 2_000_000;

  private final StringBuilder text;
  private final Set<String> used = new HashSet<>();

  private StepWriter(StringBuilder text) {
    this.text = text;
  }

  /** Appends the lines of a derivation of the sequent, up to and including {@code qed}. */
  public static void write(StringBuilder text, Sequent sequent, Derivation derivation) {
    StepWriter writer = new StepWriter(text);
    writer.collect(derivation);
    writer.hypotheses(sequent);
    writer.steps(derivation, Kernel.check(sequent, derivation, Deadline.never()).root(), 1);
    writer.line(0, "qed");
  }

  /** Appends every hypothesis as a comment, and the first step. */
  static void skeleton(StringBuilder text, Sequent sequent) {
    StepWriter writer = new StepWriter(text);
    writer.used.addAll(sequent.hypotheses().keySet());
    writer.hypotheses(sequent);
    writer.line(1, "z: subset  # z.1 is a member of the small set, and z.2 is the goal");
    writer.line(0, "qed");
  }

  private void collect(Derivation step) {
    used.addAll(step.arguments());
    step.premises().forEach(this::collect);
  }

  private void hypotheses(Sequent sequent) {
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
    words.append(step.numbers().isEmpty() ? "" : " with");
    step.numbers().forEach(number -> words.append(' ').append(number.toPlainString()));
    line(depth, words.toString());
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
