package beth.rewrite.encode;

import beth.nrc.Expr;
import java.util.List;
import java.util.function.BiFunction;

/**
 * What a term means that depends on a whole bag. To the kernel it is an unknown function of its
 * group's keys and of the outer columns that it reads.
 */
public sealed interface Aggregation {
  /** The terms that it gives values to. */
  List<Expr> results();

  /** The term equals this sum, which is zero over no rows. */
  record Total(Expr term, Polynomial sum) implements Aggregation {
    @Override
    public List<Expr> results() {
      return List.of(term);
    }
  }

  /**
   * The results are those of the greatest or least member of a set, in some order that the name
   * stands for, and fixed defaults if it is empty.
   *
   * @param yields that the first value does not beat the second
   */
  record Extremum(String name, List<Expr> results, Bag members, BiFunction<Cell, Cell, Expr> yields)
      implements Aggregation {}

  /** The results are a function, which the name stands for, of some values and a bag. */
  record Opaque(String name, List<Expr> results, List<Cell> values, Bag bag)
      implements Aggregation {}
}
