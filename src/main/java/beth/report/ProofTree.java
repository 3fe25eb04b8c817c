package beth.report;

import beth.extract.Extraction;
import beth.extract.Side;
import beth.extract.Trace;
import beth.kernel.Consequence;
import beth.kernel.Hypothesis;
import beth.kernel.Inference;
import beth.kernel.Inference.Premise;
import beth.kernel.Lemma;
import beth.kernel.Proof;
import beth.kernel.Theorem;
import beth.logic.Formula;
import beth.logic.FormulaText;
import beth.logic.Formulas;
import beth.logic.Sequent;
import beth.nrc.Deadline;
import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import beth.nrc.Subexpressions;
import beth.nrc.Type;
import beth.prooffile.StepWriter;
import beth.rewrite.certify.SqlTheorem;
import beth.syntax.Printer;
import beth.synth.Logic;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * The proof that a task's inputs determine its target, with what extraction finds at each step.
 * Steps run down the page from the conclusion, and only a split into cases nests.
 */
final class ProofTree {
  static final int MOST_STEPS = 400;

  /** Browsers flatten markup that nests a few hundred deep. */
  private static final int MOST_NESTING = 60;

  private static final int UNFOLDED_NESTING = 3;
  private static final int MOST_FORMULAS = 40;
  private static final int LARGEST_EXPRESSION = 600;
  private static final int LONGEST_EXPRESSION = 1_500;
  private static final Duration REPLAY_TIME = Duration.ofSeconds(10);

  private final Html html;
  private final Trace trace;

  /** The hypotheses that some step acts on. The others are left out. */
  private final Set<String> used = new HashSet<>();

  private int room;

  private ProofTree(Html html, Trace trace, int room) {
    this.html = html;
    this.trace = trace;
    this.room = room;
  }

  static String of(Theorem theorem) {
    Deadline deadline = Deadline.after(REPLAY_TIME);
    try {
      return markup(theorem, deadline);
    } catch (Deadline.Expired | LimitExceeded e) {
      return new Html().leaf("p.cut", "The proof is too large to show.").toString();
    }
  }

  /** The claims to which the counting rules reduce a rewriting, each with its steps. */
  static String of(SqlTheorem theorem) {
    long steps =
        theorem.claims().values().stream().mapToLong(claim -> size(claim.proof().root())).sum();
    Html html = new Html().open("details.proof").open("summary.title").text("Proof ");
    html.leaf(
            "small",
            Html.count(theorem.claims().size(), "claim")
                + ", "
                + Html.count(steps, "step")
                + ", checked by the kernel")
        .close();
    html.leaf(
        "p.aside",
        "The counting rules reduce the equality of the two queries to these claims about sets. ");
    int room = MOST_STEPS;
    for (Consequence claim : theorem.claims().values()) {
      room -= (int) size(claim.proof().root());
      if (room < 0) {
        html.leaf("p.cut", "Only the first claims are shown. --proofs saves all.");
        break;
      }
      StringBuilder text = new StringBuilder();
      StepWriter.write(text, claim.proof().sequent(), claim.proof().derivation());
      html.open("details.claim")
          .leaf("summary", Html.clipped(Printer.line(claim.claim()), LONGEST_EXPRESSION));
      html.leaf("pre", Html.clipped(text.toString(), MOST_FORMULAS * LARGEST_EXPRESSION)).close();
    }
    return html.close().toString();
  }

  private static String markup(Theorem theorem, Deadline deadline) {
    long steps =
        theorem.parts().stream()
            .flatMap(part -> part.proofs().stream())
            .mapToLong(proof -> size(proof.root()))
            .sum();
    String logic = Logic.withAxioms(theorem);
    Html html = new Html().open("details.proof").open("summary.title").text("Proof ");
    html.leaf("small", logic + ", " + Html.count(steps, "step") + ", checked by the kernel")
        .close();
    html.open("p.aside.legend").text("Two copies of the problem share the inputs: ");
    html.leaf("span.left", "left").text(" and ").leaf("span.right", "right").text(". ");
    html.text("Beside each step is what it extracts; ↓ means the same as the next.");
    html.leaf("button.unfold", "Unfold all").leaf("button.fold", "Fold all").close();
    for (Lemma lemma : theorem.lemmas()) {
      html.leaf("p.aside", Html.clipped(statement(lemma), LONGEST_EXPRESSION));
    }
    if (steps > MOST_STEPS) {
      html.leaf("p.cut", "Only the first " + MOST_STEPS + " steps are shown. --proofs saves all.");
    }
    int room = MOST_STEPS;
    for (Theorem part : theorem.parts()) {
      if (!theorem.lemmas().isEmpty() && !part.proofs().isEmpty() && room > 0) {
        html.leaf("h4", part.last().name());
      }
      room = trees(part, html, room, deadline);
    }
    return html.close().toString();
  }

  private static String statement(Lemma lemma) {
    if (lemma instanceof Lemma.Definition definition) {
      return "Let " + definition.name() + " be " + Printer.line(definition.value()) + ".";
    } else if (lemma instanceof Lemma.Abstraction) {
      return "The proof holds whatever ?? and null mean, so it writes them as functions.";
    } else if (lemma instanceof Lemma.Redefinition equal) {
      return "A lemma shows that "
          + equal.name()
          + " is "
          + Printer.line(equal.equality().rightSide())
          + ".";
    }
    return "A lemma recovers " + ((Lemma.Recovery) lemma).theorem().task().name() + ".";
  }

  /** Shows the proofs of a part, and returns how many steps there is still room for. */
  private static int trees(Theorem part, Html html, int steps, Deadline deadline) {
    List<Proof> proofs = part.proofs();
    List<Type.Leaf> leaves = part.last().target().type().leaves();
    int room = steps;
    for (int i = 0; i < proofs.size() && room > 0; i++) {
      if (proofs.size() > 1) {
        html.leaf("h4", "Part " + String.join(".", leaves.get(i).path()));
      }
      Trace trace =
          Extraction.trace(proofs.get(i), part.lowered().orElseThrow().inputs(), deadline);
      ProofTree tree = new ProofTree(html, trace, room);
      tree.show(proofs.get(i));
      room = tree.room;
    }
    return room;
  }

  private static long size(Inference step) {
    long size = 1;
    for (Premise premise : step.premises()) {
      size += size(premise.proof());
    }
    return size;
  }

  private void collect(Inference step) {
    step.arguments().forEach(argument -> used.add(argument.name()));
    step.premises().forEach(premise -> collect(premise.proof()));
  }

  private void show(Proof proof) {
    collect(proof.root());
    Sequent sequent = proof.sequent();
    html.open("div.tree").open("div.step").leaf("div.rule", "given").open("div.adds");
    List<Hypothesis> given =
        sequent.hypotheses().entrySet().stream().map(ProofTree::hypothesis).toList();
    formulas(given);
    Sequent.Inclusion goal = sequent.conclusion().orElseThrow();
    html.open("div.goal").leaf("i", "show ").leaf("span.left", goal.small().toString());
    html.text(" ⊆ ").leaf("span.right", goal.large().toString()).close().close().close();
    branch(proof.root(), 0);
    html.close();
  }

  private static Hypothesis hypothesis(Map.Entry<String, Formula> named) {
    return new Hypothesis(named.getKey(), named.getValue(), false);
  }

  private void branch(Inference first, int depth) {
    Inference step = first;
    while (room > 0) {
      room--;
      step(step);
      if (step.premises().size() != 1) {
        cases(step.premises(), depth);
        return;
      }
      step = step.premises().get(0).proof();
    }
    omitted(size(step));
  }

  private void cases(List<Premise> premises, int depth) {
    for (int i = 0; i < premises.size(); i++) {
      if (room == 0 || depth == MOST_NESTING) {
        omitted(premises.stream().skip(i).mapToLong(premise -> size(premise.proof())).sum());
        return;
      }
      Premise premise = premises.get(i);
      html.open(
          "details.case", depth < UNFOLDED_NESTING ? new String[] {"open", ""} : new String[0]);
      html.open("summary").open("span.rule").text("case " + (i + 1));
      html.leaf("small", Html.count(size(premise.proof()), "step")).close().open("span.adds");
      formulas(premise.added());
      html.close().close();
      branch(premise.proof(), depth + 1);
      html.close();
    }
  }

  private void omitted(long steps) {
    html.leaf("p.cut", "Not shown: " + Html.count(steps, "step"));
  }

  private void step(Inference step) {
    html.open("div.step").open("div.rule").leaf("b", step.rule().word());
    for (Hypothesis argument : step.arguments().stream().limit(MOST_FORMULAS).toList()) {
      html.text(" ").open("span." + side(argument), "title", text(argument));
      html.text(argument.name()).close();
    }
    html.text(step.arguments().size() > MOST_FORMULAS ? " …" : "").close().open("div.adds");
    if (step.premises().isEmpty()) {
      html.leaf("i", "closed ∎");
    } else if (step.premises().size() == 1) {
      formulas(step.premises().get(0).added());
    } else {
      html.leaf("i", Html.count(step.premises().size(), "case"));
    }
    html.close().open("div.extracts");
    extracted("set", step, trace::bound);
    extracted("test", step, trace::interpolant);
    html.close().close();
  }

  private void formulas(List<Hypothesis> all) {
    List<Hypothesis> needed = all.stream().filter(h -> used.contains(h.name())).toList();
    List<Hypothesis> wanted = needed.isEmpty() && all.size() <= 2 ? all : needed;
    List<Hypothesis> shown = wanted.stream().limit(MOST_FORMULAS).toList();
    for (Hypothesis hypothesis : shown) {
      html.open("span.formula." + side(hypothesis)).leaf("b", hypothesis.name());
      html.leaf("span", text(hypothesis)).close();
    }
    if (shown.size() < all.size()) {
      String rest = shown.size() < needed.size() ? " more" : " unused";
      html.leaf("small", "and " + (all.size() - shown.size()) + rest);
    }
  }

  private String side(Hypothesis hypothesis) {
    return trace.side(hypothesis) == Side.LEFT ? "left" : "right";
  }

  private static String text(Hypothesis hypothesis) {
    return hypothesis.goal()
        ? "show " + FormulaText.of(Formulas.not(hypothesis.formula()))
        : FormulaText.of(hypothesis.formula());
  }

  /** Most steps hand on what their premise gives, so only a change is spelled out. */
  private void extracted(String kind, Inference step, Function<Inference, Optional<Expr>> at) {
    Optional<Expr> found = at.apply(step);
    if (found.isEmpty()) {
      return;
    } else if (step.premises().size() == 1
        && found.equals(at.apply(step.premises().get(0).proof()))) {
      html.leaf("small.same", kind + " ↓");
      return;
    }
    html.open("div").leaf("small", kind);
    if (isLarge(found.get())) {
      html.leaf("i", "too large to show");
    } else {
      html.open("code", "tabindex", "0");
      html.text(Html.clipped(Printer.line(found.get()), LONGEST_EXPRESSION)).close();
    }
    html.close();
  }

  /** Stops counting early: the steps of a long proof each hold most of the program. */
  private static boolean isLarge(Expr expr) {
    Deque<Expr> pending = new ArrayDeque<>(List.of(expr));
    for (int seen = 0; seen < LARGEST_EXPRESSION && !pending.isEmpty(); seen++) {
      pending.addAll(Subexpressions.of(pending.remove()));
    }
    return !pending.isEmpty();
  }
}
