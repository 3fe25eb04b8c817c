package beth.rewrite.encode;

import static beth.rewrite.encode.Exprs.FALSE;
import static beth.rewrite.encode.Exprs.TRUE;
import static beth.rewrite.encode.Exprs.and;
import static beth.rewrite.encode.Exprs.concat;
import static beth.rewrite.encode.Exprs.exists;
import static beth.rewrite.encode.Exprs.not;

import beth.nrc.Expr;
import beth.nrc.LimitExceeded;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Part of a bag. A list of terms denotes the bag with one member for each <em>derivation</em>: each
 * different pair of a label and an identity, over the rows that meet a term's condition. The head
 * depends on the derivation alone.
 *
 * @param generators over tables, with names that occur in no other term
 * @param identity rows of tables, and the keys of groups
 */
public record BagTerm<H>(
    String label, List<Expr.Generator> generators, Expr condition, List<Cell> identity, H head) {
  /** Outer joins and unions multiply; past this, no proof would be found anyway. */
  private static final int MOST_TERMS = 512;

  static <H> BagTerm<H> single(H head) {
    return new BagTerm<>("", List.of(), TRUE, List.of(), head);
  }

  public <G> BagTerm<G> with(G other) {
    return new BagTerm<>(label, generators, condition, identity, other);
  }

  BagTerm<H> where(Expr more) {
    return new BagTerm<>(label, generators, and(condition, more), identity, head);
  }

  /** The same derivations, kept apart from those with another tag. */
  public BagTerm<H> tagged(String tag) {
    return new BagTerm<>(tag + "(" + label + ")", generators, condition, identity, head);
  }

  /** Derivations with the same keys become one. */
  BagTerm<H> grouped(List<Cell> keys) {
    return new BagTerm<>("", generators, condition, keys, head);
  }

  /** The pairs of derivations. */
  <G> BagTerm<G> times(BagTerm<?> other, G product) {
    return new BagTerm<>(
        "(" + label + "," + other.label + ")",
        concat(generators, other.generators),
        and(condition, other.condition),
        concat(identity, other.identity),
        product);
  }

  /** That the rows of the two terms give one derivation. */
  public Expr sameDerivation(BagTerm<?> other) {
    return label.equals(other.label) ? Cell.same(identity, other.identity) : FALSE;
  }

  /** That some member of a bag has a property. */
  public static <H> Expr some(List<BagTerm<H>> bag, Function<BagTerm<H>, Expr> property) {
    return Expr.Or.of(
        bag.stream().map(t -> exists(t.generators, and(t.condition, property.apply(t)))).toList());
  }

  /** That every member of a bag has a property. */
  public static <H> Expr every(List<BagTerm<H>> bag, Function<BagTerm<H>, Expr> property) {
    return not(some(bag, term -> not(property.apply(term))));
  }

  /** Each term replaced by any number of others. Those that are plainly empty are dropped. */
  static <H, G> List<BagTerm<G>> expand(
      List<BagTerm<H>> bag, Function<BagTerm<H>, Stream<BagTerm<G>>> change) {
    List<BagTerm<G>> terms =
        bag.stream().flatMap(change).filter(t -> !t.condition.equals(FALSE)).toList();
    if (terms.size() > MOST_TERMS) {
      throw new LimitExceeded(
          "the query's unions and outer joins multiply to more than " + MOST_TERMS + " cases");
    }
    return terms;
  }

  static <H, G> List<BagTerm<G>> map(
      List<BagTerm<H>> bag, Function<BagTerm<H>, BagTerm<G>> change) {
    return expand(bag, term -> Stream.of(change.apply(term)));
  }
}
