package beth.kernel;

import beth.logic.Formula.Order;
import beth.logic.Term;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** Decides whether a connected chain of {@code <} and {@code ≤} is impossible in the integers. */
final class Chain {
  private Chain() {}

  /**
   * Reads {@code 9 < x} at the start of a chain as {@code 10 ≤ x}, and likewise at the end. This is
   * the only use of the fact that no integer lies between neighbours.
   */
  static List<Order> tighten(List<Order> links) {
    List<Order> tight = new ArrayList<>(links);
    int end = links.size() - 1;
    BigInteger from = links.get(0).low().number();
    BigInteger to = links.get(end).high().number();
    if (from != null && to != null) {
      if (tight.get(0).strict()) {
        Term next = Term.Constant.of(from.add(BigInteger.ONE));
        tight.set(0, new Order(false, next, tight.get(0).high()));
      }
      if (tight.get(end).strict()) {
        Term previous = Term.Constant.of(to.subtract(BigInteger.ONE));
        tight.set(end, new Order(false, tight.get(end).low(), previous));
      }
    }
    return tight;
  }

  /** Whether the chain returns to its start by a strict link, or descends between literals. */
  static boolean impossible(List<Order> links) {
    Term first = links.get(0).low();
    Term last = links.get(links.size() - 1).high();
    if (first.equals(last)) {
      return links.stream().anyMatch(Order::strict);
    }
    BigInteger from = first.number();
    BigInteger to = last.number();
    return from != null && to != null && from.compareTo(to) > 0;
  }
}
