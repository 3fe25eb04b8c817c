package beth.kernel;

import beth.logic.Formula.Order;
import beth.logic.Term;
import beth.nrc.Type.AtomType;
import beth.nrc.Value;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** The rules for order without arithmetic. */
final class Chain {
  private Chain() {}

  //  Γ, a < c ⊢ Δ      Γ, a = c ⊢ Δ      Γ, c < a ⊢ Δ
  //  ------------------------------------------------  c is the step's number, or else b
  //                Γ, a ≤ b ⊢ Δ   (or a < b)
  static List<Case> compare(Operands on) {
    boolean literal = !on.step().numbers().isEmpty();
    on.arity(1, literal ? 1 : 0);
    Order order = on.order(0);
    Term c = literal ? new Term.Constant(Value.number(on.number(0))) : order.high();
    return LinearArithmetic.trichotomy(order.low(), c);
  }

  //  ------------------------------------------  each ≺ is < or ≤ on integers,
  //  Γ, a₀ ≺ a₁, a₁ ≺ a₂, …, aₙ₋₁ ≺ aₙ ⊢ Δ       and the chain is impossible
  //
  // Returns the links as it has read them.
  static List<Order> chain(Operands on) {
    on.arity(on.size(), 0);
    Equalities equalities = on.equalities();
    List<Order> links = new ArrayList<>();
    for (int i = 0; i < on.size(); i++) {
      Order link = on.order(i);
      if (link.low().type() != AtomType.INT || link.high().type() != AtomType.INT) {
        throw on.expected(i, "an inequality of integers");
      } else if (i > 0) {
        on.same(links.get(i - 1).high(), link.low());
      }
      links.add(
          new Order(
              link.strict(), equalities.resolve(link.low()), equalities.resolve(link.high())));
    }
    List<Order> tight = links.isEmpty() ? links : tighten(links);
    if (tight.isEmpty() || !impossible(tight)) {
      throw on.reject("the chain can hold");
    }
    return List.copyOf(tight);
  }

  /** Reads {@code 9 < x} at the start of a chain as {@code 10 ≤ x}, and likewise at the end. */
  private static List<Order> tighten(List<Order> links) {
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
  private static boolean impossible(List<Order> links) {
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
