package beth.search;

import java.util.List;

/** Advice that a {@link Tableau} takes before it asks its agenda. */
interface Guide {
  /** No advice. */
  Guide NONE = List::of;

  /** Moves to make as soon as the branch allows them. */
  List<Move> script();

  /** The case of a move to follow, or -1 for no opinion. */
  default int choice(Move move, List<Integer> cases) {
    return -1;
  }

  /** Whether one closed branch is enough. The result of such a search is no proof. */
  default boolean probing() {
    return false;
  }

  /** Whether a member is worth trying as the witness for a goal, without the outer goals. */
  default boolean admits(Move candidate, Branch branch) {
    return true;
  }

  /** Hears of each move that a closed branch needed, from the leaf to the root. */
  default void needed(Move move) {}
}
