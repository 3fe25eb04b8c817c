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

  /** A side of an inequality, with the conjuncts that lead to it through inner quantifiers. */
  private record Key(Term term, List<Integer> path) {}

  //  Γ, y ∈ s, φ[y/x], ∀x ∈ s. k ≤ k[y/x] ∨ ¬φ ⊢ Δ
  //  ---------------------------------------------  y fresh
  //               Γ, ∃x ∈ s. φ ⊢ Δ
  //
  // The key k is a side of an inequality in φ. least has ≥ for ≤. If k lies in a conjunct of φ that
  // is existential too, as in a join, that is opened as well, and k is greatest over all the rows.
  static List<Case> extreme(Operands on, boolean greatest) {
    on.arity(1, 1);
    if (!(Substitution.exact().apply(on.formula(0)) instanceof Quantified f) || !f.existential()) {
      throw on.expected(0, "an existential formula");
    }
    Key key = on.chosen(0, keys(f, List.of()), "key");
    List<Formula> added = new ArrayList<>();
    Substitution witnesses = Substitution.exact();
    Quantified level = f;
    for (int i = 0; i <= key.path().size(); i++) {
      level = i == 0 ? f : (Quantified) level.body().parts(true).get(key.path().get(i - 1));
      Term set = witnesses.apply(level.set());
      List<Term> fresh = Row.memberOf(level.row().name() + "_" + on.step().label(), set).leaves();
      added.add(new Membership(true, fresh, set));
      added.add(witnesses.bind(level.row(), fresh).apply(level.body()));
    }
    Term best = witnesses.apply(key.term());
    Formula better =
        greatest ? new Order(true, best, key.term()) : new Order(true, key.term(), best);
    added.add(Formulas.not(with(better, f, key.path())));
    return List.of(new Case(added, false, -1));
  }

  /** An existential formula with one more condition on the witness at the end of a path. */
  private static Formula with(Formula condition, Quantified f, List<Integer> path) {
    List<Formula> parts =
        new ArrayList<>(path.isEmpty() ? List.of(condition, f.body()) : f.body().parts(true));
    if (!path.isEmpty()) {
      Quantified inner = (Quantified) parts.get(path.get(0));
      parts.set(path.get(0), with(condition, inner, path.subList(1, path.size())));
    }
    return new Quantified(true, f.row(), f.set(), new Junction(true, parts));
  }

  private static List<Key> keys(Quantified existential, List<Integer> path) {
    List<Key> keys = new ArrayList<>();
    List<Formula> conjuncts = existential.body().parts(true);
    for (int i = 0; i < conjuncts.size(); i++) {
      if (conjuncts.get(i) instanceof Quantified inner && inner.existential()) {
        List<Integer> longer = new ArrayList<>(path);
        longer.add(i);
        keys.addAll(keys(inner, longer));
      } else {
        addSides(conjuncts.get(i), path, keys);
      }
    }
    return keys;
  }

  private static void addSides(Formula formula, List<Integer> path, List<Key> keys) {
    if (formula instanceof Order f) {
      keys.addAll(List.of(new Key(f.low(), path), new Key(f.high(), path)));
    } else if (formula instanceof Junction f) {
      f.parts().forEach(part -> addSides(part, path, keys));
    }
  }
}
