package beth.logic;

import beth.logic.Formula.Equality;
import beth.logic.Formula.Junction;
import beth.logic.Formula.Membership;
import beth.logic.Formula.Order;
import beth.logic.Formula.Quantified;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Searches the occurrences of terms in formulas and items, from left to right, outer ones first.
 */
public final class Terms {
  private Terms() {}

  public static boolean reads(Formula formula, Row row) {
    return any(formula, row::owns);
  }

  /** Whether some occurrence of a term, free or bound, passes the test. */
  public static boolean any(Formula formula, Predicate<Term> test) {
    if (formula instanceof Equality f) {
      return any(f.left(), test) || any(f.right(), test);
    } else if (formula instanceof Membership f) {
      return any(f.element(), test) || test.test(f.set());
    } else if (formula instanceof Order f) {
      return any(f.low(), test) || any(f.high(), test);
    } else if (formula instanceof Quantified f) {
      return test.test(f.set()) || any(f.body(), test);
    }
    for (Formula part : ((Junction) formula).parts()) {
      if (any(part, test)) {
        return true;
      }
    }
    return false;
  }

  public static boolean any(List<? extends Item> items, Predicate<Term> test) {
    for (Item item : items) {
      if (any(item, test)) {
        return true;
      }
    }
    return false;
  }

  public static boolean any(Item item, Predicate<Term> test) {
    if (item instanceof Term term) {
      return test.test(term) || (term instanceof Term.Compound c && any(c.arguments(), test));
    } else if (item instanceof Item.Computed computed) {
      return any(computed.arguments(), test);
    } else if (item instanceof Item.Choice choice) {
      return any(choice.condition(), test) || any(choice.yes(), test) || any(choice.no(), test);
    } else if (item instanceof Item.Only only) {
      return any(only.set(), test);
    }
    for (Query.Block block : ((Query) item).blocks()) {
      for (Query.Generator generator : block.generators()) {
        if (test.test(generator.set())) {
          return true;
        }
      }
      if (any(block.condition(), test) || any(block.head(), test)) {
        return true;
      }
    }
    return false;
  }

  /** Every occurrence, in the order by which proofs number them. */
  public static List<Term> of(Formula formula) {
    List<Term> found = new ArrayList<>();
    any(formula, term -> !found.add(term));
    return found;
  }

  /** The variables that no quantifier of the formula binds. */
  public static Set<Term> free(Formula formula) {
    Set<Term> free = new LinkedHashSet<>();
    if (formula instanceof Quantified f) {
      free.addAll(free(f.body()));
      free.removeIf(f.row()::owns);
      free.add(f.set());
    } else if (formula instanceof Junction f) {
      f.parts().forEach(part -> free.addAll(free(part)));
    } else {
      free.addAll(of(formula));
    }
    free.removeIf(term -> !(term instanceof Term.Variable));
    return free;
  }

  /** The number of occurrences of terms. */
  public static int count(Item item) {
    int[] count = {0};
    any(item, term -> ++count[0] < 0);
    return count[0];
  }

  public static int count(Formula formula) {
    return count(Query.truth(formula));
  }
}
