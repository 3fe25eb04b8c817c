package beth.rewrite.certify;

import beth.kernel.Derivation;
import beth.logic.Lowering;
import beth.logic.Sequent;
import beth.nrc.LimitExceeded;
import beth.search.Prover;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
/** Where the derivations of claims come from: a search, or a proof file. It is not trusted. */
public interface Oracle {
  /**
   * A derivation for the claim that is asked in the given turn, if one is known.
   *
   * @param turn counted from 1
   * @param question lowers the claim
   */
  Optional<Derivation> derive(int turn, Supplier<Lowering.Entailment> question);

  /** Whether to ask again, with the definitions of the aggregates, about a claim that fails. */
  boolean usesDefinitions();

  /** An oracle that searches for so many of a prover's rounds. */
  static Oracle searching(Prover prover, int rounds, boolean definitions) {
    return new Oracle() {
      @Override
      public Optional<Derivation> derive(int turn, Supplier<Lowering.Entailment> question) {
        try {
          Sequent sequent = question.get().sequent();
          Prover.Question asked = new Prover.Question(List.of(sequent), List.copyOf(sequent.hypotheses().values()), model -> true);
          return prover.decide(asked, Prover.Preference.ANY, rounds) instanceof Prover.Derived derived
              ? Optional.of(derived.derivations().get(0))
              : Optional.empty();
        } catch (LimitExceeded e) {
          return Optional.empty();
        }
      }

      @Override
      public boolean usesDefinitions() { return definitions; }
    };
  }
}
