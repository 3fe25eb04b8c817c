package beth.kernel;

import beth.logic.Formula;
import java.math.BigDecimal;
import java.util.List;

/**
 * One checked step of a {@link Proof}.
 *
 * @param links for {@link Rule#CHAIN}, the links as the kernel read them; otherwise empty
 */
public record Inference(
    String label,
    Rule rule,
    List<Hypothesis> arguments,
    List<BigDecimal> numbers,
    List<Formula.Order> links,
    List<Premise> premises) {

  /**
   * What the rule adds to the sequent in one premise, and the proof of that premise.
   *
   * @param leaf for the rules that tell two elements apart, the leaf at which they differ; these
   *     premises come in pairs, first with a member that the second element's leaf lacks
   */
  public record Premise(List<Hypothesis> added, int leaf, Inference proof) {}
}
