package beth.rewrite.certify;

import beth.kernel.Derivation;
import beth.logic.Lowering;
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
}
