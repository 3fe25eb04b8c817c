package beth.search;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * How a step points to a term: by a literal that has it.
 *
 * @param position counts the literal's terms from 1, each before those inside it
 */
record Occurrence(Fact fact, int position, int term) {
  /** The first occurrence of a term in a literal, if it has one. */
  static @Nullable Occurrence in(Fact literal, int term, Universe universe) {
    int[] position = {0};
    return holds(literal.terms, term, universe, position)
        ? new Occurrence(literal, position[0], term)
        : null;
  }

  private static boolean holds(int[] terms, int wanted, Universe universe, int[] position) {
    for (int term : terms) {
      position[0]++;
      if (term == wanted || holds(universe.arguments(term), wanted, universe, position)) {
        return true;
      }
    }
    return false;
  }

  BigDecimal number() {
    return BigDecimal.valueOf(position);
  }
}
