package beth.search;

import beth.kernel.Inequality;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A ground formula that some move introduces: a hypothesis, or the denial of a goal. */
final class Fact {
  final Pattern pattern;

  /** Slots past those that the pattern reads are scratch space for evaluation. */
  final int[] environment;

  /** The pattern's terms as constants. */
  final int[] terms;

  final Distance distance;

  /** That of existential conjuncts. Those right under another belong to its generation. */
  Distance witnessDistance;

  final boolean goal;

  /**
   * The name of a hypothesis of the sequent, or what follows the label of the step that adds it.
   */
  String suffix = "";

  /** The position on the branch, or -1. */
  int position = -1;

  /** The step that put the fact on the branch, or -1 for a hypothesis of the sequent. */
  int origin = -1;

  /** Whether the branch has split or opened the fact. */
  boolean expanded;

  /** For a membership, scratch space for {@link Members}. */
  int elementHash;

  /** For a comparison of numbers, what {@link LinearOrdering} has read it as. */
  @Nullable Inequality<Integer> inequality;

  /** For an existential fact that is to get an extreme witness, which one. */
  @Nullable Extremum extremum;

  private @Nullable Map<Object, Move> moves;

  Fact(Pattern pattern, int[] environment, Distance distance, boolean goal) {
    this.pattern = pattern;
    this.environment = environment;
    this.terms = Pattern.resolve(pattern.terms, environment);
    this.distance = distance;
    this.witnessDistance = distance;
    this.goal = goal;
  }

  Pattern.Kind kind() {
    return pattern.kind;
  }

  /** The set of a membership, or the range of a quantifier. */
  int set() {
    return terms[terms.length - 1];
  }

  String name() {
    return origin < 0 ? suffix : origin + suffix;
  }

  /** Whether the branch has applied this fact to a member. */
  boolean appliedTo(Fact member) {
    Move move = remembered(member);
    return move != null && move.applied;
  }

  @Nullable Move remembered(Object key) {
    return moves == null ? null : moves.get(key);
  }

  void remember(Object key, Move move) {
    if (moves == null) {
      moves = new HashMap<>(4);
    }
    moves.put(key, move);
  }

  void forget(Object key) {
    if (moves != null) {
      moves.remove(key);
    }
  }
}
