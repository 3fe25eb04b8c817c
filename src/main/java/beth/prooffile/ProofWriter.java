package beth.prooffile;

import beth.kernel.Consequence;
import beth.kernel.Lemma;
import beth.kernel.Proof;
import beth.kernel.Theorem;
import beth.logic.Lowering;
import beth.logic.Sequent;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.Task;
import beth.syntax.Printer;
import java.util.Set;

/** Lays out the sections of a proof file. */
final class ProofWriter {
  private final Set<String> hidden;
  private final StringBuilder text = new StringBuilder();

  private ProofWriter(Task task, int number) {
    hidden = task.specification().hidden();
    text.append(ProofFile.header(number, task.name()));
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

  static String write(Theorem theorem, int number) {
    ProofWriter writer = new ProofWriter(theorem.task(), number);
    theorem.lemmas().forEach(writer::lemma);
    if (!theorem.lemmas().isEmpty() || theorem.lowered().isEmpty()) {
      writer.line(0, "\ntarget");
    }
    writer.last(theorem);
    writer.line(0, "\nend");
    return writer.text.toString();
  }

  private void lemma(Lemma lemma) {
    line(0, "");
    if (lemma instanceof Lemma.Definition definition) {
      line(0, "let " + definition.name() + " = " + Printer.line(definition.value(), hidden));
    } else if (lemma instanceof Lemma.Abstraction abstraction) {
      line(0, "abstract " + Printer.line(abstraction.program(), hidden));
    } else if (lemma instanceof Lemma.Redefinition redefinition) {
      line(0, "redefine " + name(lemma.task(), redefinition.name()));
      equality(redefinition.equality());
    } else {
      Theorem theorem = ((Lemma.Recovery) lemma).theorem();
      theorem.task().targets().forEach(object -> line(0, "through " + name(lemma.task(), object)));
      last(theorem);
    }
  }

  private static String name(Task task, String object) {
    return Printer.line(new Expr.Name(object, task.specification().typeOf(object)));
  }

  private void last(Theorem theorem) {
    theorem.proofs().forEach(proof -> section("determined", proof));
    boolean stated = theorem.lemmas().stream().anyMatch(Lemma.Abstraction.class::isInstance);
    theorem
        .equality()
        .ifPresent(stated ? proved -> section("equal", proved.proof()) : this::equality);
  }

  private void equality(Consequence equality) {
    line(0, "\nprogram");
    Expr program = equality.rightSide();
    for (String line : Printer.pretty(program, Printer.COLUMNS - 2, hidden).split("\n", -1)) {
      line(1, line);
    }
    section("equal", equality.proof());
  }

  private void section(String word, Proof proof) {
    line(0, "\n" + word);
    StepWriter.write(text, proof.sequent(), proof.derivation());
  }

  private void line(int depth, String line) {
    text.append("  ".repeat(depth)).append(line).append('\n');
  }
}
