package beth.kernel;

import beth.logic.Formula;
import beth.logic.Formula.Junction;
import beth.logic.Formula.Membership;
import beth.logic.Formula.Order;
import beth.logic.Formula.Quantified;
import beth.logic.Formulas;
import beth.logic.Row;
import beth.logic.Substitution;
import beth.logic.Term;
import java.util.ArrayList;
import java.util.List;

/** The rule that a finite set has a greatest member, and a least one. */
final class Extrema {
  private Extrema() {}

  //  Γ, y ∈ s, φ[y/x], ∀x ∈ s. k ≤ k[y/x] ∨ ¬φ ⊢ Δ
  //  ---------------------------------------------  y fresh
  //               Γ, ∃x ∈ s. φ ⊢ Δ
  //
  // The key k is a side of an inequality in φ, outside its quantifiers. least has ≥ for ≤.
  static List<Case> extreme(Operands on, boolean greatest) {
    on.arity(1, 1);
    if (!(on.formula(0) instanceof Quantified f) || !f.existential()) {
      throw on.expected(0, "an existential formula");
    }
    Term key = on.chosen(0, keys(f.body()), "key");
    List<Term> fresh = Row.memberOf(f.row().name() + "_" + on.step().label(), f.set()).leaves();
    Substitution atWitness = Substitution.exact().bind(f.row(), fresh);
    Term best = atWitness.apply(key);
    Formula beaten = greatest ? new Order(false, key, best) : new Order(false, best, key);
    Formula others = new Junction(false, List.of(beaten, Formulas.not(f.body())));
    return List.of(
        Case.of(
            new Membership(true, fresh, f.set()),
            atWitness.apply(f.body()),
            new Quantified(false, f.row(), f.set(), others)));
  }

  private static List<Term> keys(Formula formula) {
    List<Term> keys = new ArrayList<>();
    if (formula instanceof Order f) {
      keys.addAll(List.of(f.low(), f.high()));
    } else if (formula instanceof Junction f) {
      f.parts().forEach(part -> keys.addAll(keys(part)));
    }
    return keys;
  }
}
