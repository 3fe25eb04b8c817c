package beth.kernel;

import beth.logic.Formula.Equality;
import beth.logic.Operation;
import beth.logic.Term;
import java.util.List;

/** The rule for function symbols. */
final class Congruence {
  private Congruence() {}

  //  Γ, f(a₁, …, aₙ) = f(b₁, …, bₙ) ⊢ Δ
  //  ----------------------------------  each aᵢ and bᵢ are the same term
  //               Γ ⊢ Δ
  //
  // f is a function symbol, a sum or a product. The factors of a product may change places.
  static List<Case> congruence(Operands on) {
    on.arity(2, 2);
    if (!(on.term(0) instanceof Term.Compound s
        && on.term(1) instanceof Term.Compound t
        && s.operation().equals(t.operation()))) {
      throw on.reject(on.term(0) + " and " + on.term(1) + " do not apply the same function");
    }
    List<Term> ours = s.arguments();
    List<Term> theirs = t.arguments();
    if (s.operation() instanceof Operation.Product
        && !on.equalities().same(ours.get(0), theirs.get(0))) {
      theirs = List.of(theirs.get(1), theirs.get(0));
    }
    for (int i = 0; i < ours.size(); i++) {
      on.same(ours.get(i), theirs.get(i));
    }
    return List.of(Case.of(new Equality(true, s, t)));
  }
}
