package beth.refute;

import beth.nrc.Value;
import java.util.Map;

/**
 * Two instances that meet the assumptions, agree on the inputs and differ on the target. Each gives
 * every variable a value, in order of declaration.
 */
public record Counterexample(Map<String, Value> first, Map<String, Value> second) {}
