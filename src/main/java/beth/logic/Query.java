package beth.logic;

import beth.nrc.Type;
import java.util.List;

/**
 * A set in normal form: a union of comprehensions whose generators range over terms, never over
 * computed sets. A truth value is a query whose heads are empty.
 */
public record Query(Type type, List<Block> blocks) implements Item {
  /** {@code row <- set}. The set may be a leaf of an earlier generator's row. */
  public record Generator(Row row, Term set) {}

  /** {@code { head | generators, condition }}, with one item for each leaf of the member type. */
  public record Block(List<Generator> generators, Formula condition, List<Item> head) {}

  /** The truth value of a formula. */
  public static Query truth(Formula formula) {
    List<Block> blocks =
        formula.isFalse() ? List.of() : List.of(new Block(List.of(), formula, List.of()));
    return new Query(Type.SetType.BOOL, blocks);
  }
}
