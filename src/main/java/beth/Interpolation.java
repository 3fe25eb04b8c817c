package beth;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The answer of {@link Problem#interpolant}, {@link Problem#interpolate} or {@link
 * Problem#between}.
 */
public sealed interface Interpolation {
  /** The entailment holds, by a proof that the kernel has checked. */
  final class Found implements Interpolation {
    private final Expression expression;

    private final boolean certified;

    Found(Expression expression, boolean certified) {
      this.expression = expression;
      this.certified = certified;
    }

    /**
     * Whether the kernel has also proved that this very text keeps the promise, as it does unless a
     * limit is met.
     */
    public boolean certified() {
      return certified;
    }

    /** What was extracted from the proof. Its inputs are the shared variables. */
    public Expression expression() {
      return expression;
    }

    @Override
    public String toString() {
      return "found: " + expression;
    }
  }

  /** The entailment does not hold, as the evaluator has confirmed on an instance. */
  final class Refuted implements Interpolation {
    private final Map<String, @Nullable Object> counterexample;

    private final Map<String, Map<List<Object>, Object>> functions;

    Refuted(
        Map<String, @Nullable Object> counterexample,
        Map<String, Map<List<Object>, Object>> functions) {
      this.functions = functions;
      this.counterexample = counterexample;
    }

    /** A value for each {@code var} of the problem, as {@link Expression} describes. */
    public Map<String, @Nullable Object> counterexample() {
      return counterexample;
    }

    /** For each function by name, its result at the arguments that the counterexample gives it. */
    public Map<String, Map<List<Object>, Object>> functions() {
      return functions;
    }

    @Override
    public String toString() {
      return "refuted: " + counterexample;
    }
  }

  /** Neither a proof nor a counterexample was found. */
  final class Unknown implements Interpolation {
    private final String reason;

    Unknown(String reason) {
      this.reason = reason;
    }

    /** Why the search ended, in words for people. */
    public String reason() {
      return reason;
    }

    @Override
    public String toString() {
      return "unknown: " + reason;
    }
  }
}
