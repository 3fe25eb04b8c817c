package beth.logic;

import java.util.List;

/**
 * A Δ0 formula in negation normal form. Equality is primitive at every type, and a member is the
 * list of its leaves. {@link Formulas} builds formulas and folds what is trivial.
 */
public sealed interface Formula {
  default boolean isTrue() {
    return this instanceof Junction j && j.conjunctive() && j.parts().isEmpty();
  }

  default boolean isFalse() {
    return this instanceof Junction j && !j.conjunctive() && j.parts().isEmpty();
  }

  /** The parts of a conjunction (or else of a disjunction); any other formula is its own part. */
  default List<Formula> parts(boolean conjunctive) {
    return this instanceof Junction j && j.conjunctive() == conjunctive ? j.parts() : List.of(this);
  }

  /** A conjunction or a disjunction. The empty ones are true and false. */
  record Junction(boolean conjunctive, List<Formula> parts) implements Formula {}

  /** {@code left = right}, or {@code left ≠ right} if not positive. */
  record Equality(boolean positive, Term left, Term right) implements Formula {}

  /** {@code element ∈ set}, or {@code element ∉ set} if not positive. */
  record Membership(boolean positive, List<Term> element, Term set) implements Formula {}

  /** {@code low < high}, or {@code low ≤ high} if not strict. */
  record Order(boolean strict, Term low, Term high) implements Formula {}

  /** {@code ∃ row ∈ set. body}, or {@code ∀ row ∈ set. body} if not existential. */
  record Quantified(boolean existential, Row row, Term set, Formula body) implements Formula {}
}
