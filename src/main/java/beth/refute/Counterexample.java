package beth.refute;

import beth.nrc.Defaults;
import beth.nrc.FunctionTables;
import beth.nrc.Value;
import java.util.Map;

/**
 * Two instances that meet the assumptions, agree on the inputs and differ on the target. Each gives
 * every variable a value, in order of declaration.
 *
 * @param functions what the function symbols return, in both, wherever the problem calls them
 */
public record Counterexample(
    Map<String, Value> first, Map<String, Value> second, FunctionTables functions) {
  public Counterexample(Map<String, Value> first, Map<String, Value> second) {
    this(first, second, FunctionTables.NONE);
  }

  /** What to evaluate the instances with. */
  public Defaults defaults() {
    return Defaults.PLAIN.with(functions);
  }
}
