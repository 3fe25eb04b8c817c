package beth.kernel;

import java.math.BigDecimal;
import java.util.List;

/**
 * A claimed proof, which nothing trusts until {@link Kernel} has checked it.
 *
 * @param label names the hypotheses that the step adds: {@code label} if it adds one to a premise,
 *     else {@code label.1}, {@code label.2}, and so on
 * @param arguments the names of the hypotheses that the rule acts on
 * @param numbers what else the rule needs: a literal, positions of terms, or coefficients
 * @param premises a derivation for each premise of the rule, in order
 */
public record Derivation(
    String label,
    Rule rule,
    List<String> arguments,
    List<BigDecimal> numbers,
    List<Derivation> premises) {}
