package beth.search;

import static beth.search.Distance.GENERATION;

/**
 * The weights by which an {@link Agenda} orders moves. None of them affects what can be proved.
 *
 * @param intuitionistic whether a candidate for a goal must be proved without the outer goals
 * @param splitCost what a real split costs beyond its level
 * @param doubtCost what a move costs beyond its level if its fact holds for now
 * @param staleCost what a move costs beyond its level if it does not concern the innermost goal
 * @param patience one choice in so many goes to the oldest move
 */
record Strategy(boolean intuitionistic, int splitCost, int doubtCost, int staleCost, int patience) {
  /** Successive rounds take turns, so that one poor fit does not decide the outcome. */
  static Strategy forRound(int round, boolean intuitionistic) {
    return switch (round % 3) {
      case 0 -> new Strategy(intuitionistic, GENERATION / 2, 2 * GENERATION, GENERATION, 12);
      case 1 -> new Strategy(intuitionistic, 2 * GENERATION, 4 * GENERATION, 3 * GENERATION, 30);
      default -> new Strategy(intuitionistic, 0, GENERATION, 0, 6);
    };
  }
}
