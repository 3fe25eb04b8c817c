package beth.search;

/**
 * How far a fact is from what the search is trying to show, which sets the cost of its moves.
 *
 * @param level the inventions that led to it, in fractions of a generation
 * @param focus how many nested goals lead to the innermost one that it descends from
 * @param wanted whether it is part of what is to be proved, rather than of what is assumed
 */
record Distance(int level, int focus, boolean wanted) {
  /** What inventing an element adds to the level. */
  static final int GENERATION = 16;

  static final Distance ASSUMED = new Distance(0, 0, false);
  static final Distance GOAL = new Distance(0, 0, true);

  Distance plus(int levels) {
    return new Distance(level + levels, focus, wanted);
  }

  /** The distance of a new goal inside this one. */
  Distance narrowed() {
    return new Distance(level / 2, focus + 1, wanted);
  }

  /**
   * The distance of an instance at a member. Levels start again at each goal, so the argument that
   * descends from the inner one counts. A goal meets the members that were found for it at once,
   * and those that an inner goal turned up only late.
   */
  Distance at(Distance member) {
    int inner = Math.max(focus, member.focus);
    if (wanted) {
      int cost = member.focus > focus ? member.level + 2 * GENERATION : member.level / 4;
      return new Distance(Math.max(level / 2, cost), inner, true);
    }
    boolean memberLeads = focus == member.focus ? member.level > level : member.focus > focus;
    int leading = memberLeads ? member.level : level;
    int other = memberLeads ? level : member.level;
    return new Distance(leading + other / (focus == member.focus ? 4 : 8), inner, false);
  }
}
