package beth.search;

import beth.nrc.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Solves what a branch says of numbers. The outcome is a conflict that the kernel can close, a
 * split that must come first, or a different number for each class.
 */
abstract sealed class Ordering permits IntegerOrdering, LinearOrdering {
  /** The inequalities. The branch adds and removes them. */
  final List<Fact> facts = new ArrayList<>();

  /** Hears that the branch has changed. */
  abstract void invalidate();

  /** Whether there is nothing to solve. */
  abstract boolean isEmpty();

  /** A move that closes the branch. */
  abstract @Nullable Move conflict();

  /** A split all of whose cases but the equation close at once. */
  abstract @Nullable Move forcedEquation();

  /** A real split, without which the classes get no different values of their types. */
  abstract @Nullable Move valueSplit();

  /** The value of a numeric class in the solution. */
  abstract Value number(int constant);

  /** Whether one class lies below another in the solution. */
  abstract boolean less(int a, int b);

  /** Whether the branch plainly rules out {@code a < b}, or {@code a ≤ b} if not strict. */
  abstract boolean excludes(int a, int b, boolean strict);
}
