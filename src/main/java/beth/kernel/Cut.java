package beth.kernel;

import beth.logic.Formula;
import beth.logic.Formula.Junction;
import beth.logic.Formulas;
import java.util.ArrayList;
import java.util.List;

/** The rule for lemmas. */
final class Cut {
  private Cut() {}

  //  Γ, ¬φ₁, …, ¬φₙ ⊢ Δ      Γ, φ₁ ∨ … ∨ φₙ ⊢ Δ
  //  ------------------------------------------
  //                    Γ ⊢ Δ
  //
  // Each φᵢ is a part of a hypothesis, outside its quantifiers, or for a negative number the
  // negation of that part. The first premise proves the lemma, and the second one uses it.
  static List<Case> cut(Operands on) {
    on.arity(on.size(), on.size());
    List<Formula> lemma = new ArrayList<>();
    for (int i = 0; i < on.size(); i++) {
      Formula part = on.chosen(i, parts(on.formula(i)), "part");
      lemma.add(on.number(i).signum() > 0 ? part : Formulas.not(part));
    }
    return List.of(
        new Case(lemma.stream().map(Formulas::not).toList(), false, -1),
        Case.of(lemma.size() == 1 ? lemma.get(0) : new Junction(false, lemma)));
  }

  private static List<Formula> parts(Formula formula) {
    List<Formula> parts = new ArrayList<>(List.of(formula));
    if (formula instanceof Junction f) {
      f.parts().forEach(part -> parts.addAll(parts(part)));
    }
    return parts;
  }
}
