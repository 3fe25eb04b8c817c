package beth.logic;

import beth.nrc.Expr;
import beth.nrc.Value;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** Builds compound atoms, with sums multiplied out and literals folded. */
public final class Compounds {
  private Compounds() {}

  /** The operation on two numbers that an operator stands for. */
  static Operation operation(Expr.Operator operator) {
    return switch (operator) {
      case PLUS -> new Operation.Sum(List.of(BigDecimal.ONE, BigDecimal.ONE), BigDecimal.ZERO);
      case MINUS ->
          new Operation.Sum(List.of(BigDecimal.ONE, BigDecimal.ONE.negate()), BigDecimal.ZERO);
      case TIMES -> Operation.PRODUCT;
    };
  }

  /** A term if all the arguments are terms. */
  public static Item item(Operation operation, List<Item> arguments) {
    List<Term> terms = new ArrayList<>();
    for (Item argument : arguments) {
      if (!(argument instanceof Term term)) {
        return new Item.Computed(operation, arguments);
      }
      terms.add(term);
    }
    return term(operation, terms);
  }

  public static Term term(Operation operation, List<Term> arguments) {
    if (operation instanceof Operation.Product) {
      return product(Linear.of(arguments.get(0)), Linear.of(arguments.get(1)));
    }
    Term plain = new Term.Compound(operation, arguments);
    return operation instanceof Operation.Sum ? term(Linear.of(plain)) : plain;
  }

  public static Term term(Linear<Term> sum) {
    List<Term> unknowns = List.copyOf(sum.coefficients().keySet());
    if (sum.isConstant()) {
      return new Term.Constant(Value.number(sum.constant()));
    } else if (sum.equals(Linear.unknown(unknowns.get(0)))) {
      return unknowns.get(0);
    }
    List<BigDecimal> coefficients = List.copyOf(sum.coefficients().values());
    return new Term.Compound(new Operation.Sum(coefficients, sum.constant()), unknowns);
  }

  /** Literal factors move out of a product, so that {@code (2 * a) * b} is {@code 2 * (a * b)}. */
  private static Term product(Linear<Term> left, Linear<Term> right) {
    if (left.isConstant() || right.isConstant()) {
      return term(left.isConstant() ? right.times(left.constant()) : left.times(right.constant()));
    }
    BigDecimal factor = BigDecimal.ONE;
    List<Term> operands = new ArrayList<>();
    for (Linear<Term> operand : List.of(left, right)) {
      if (operand.coefficients().size() == 1 && operand.constant().signum() == 0) {
        operands.addAll(operand.coefficients().keySet());
        factor = factor.multiply(operand.coefficients().values().iterator().next());
      } else {
        operands.add(term(operand));
      }
    }
    return term(Linear.<Term>unknown(new Term.Compound(Operation.PRODUCT, operands)).times(factor));
  }

  /** An operation as a person would write it: a sum starts with something positive if it can. */
  public static Expr written(Operation operation, List<Expr> arguments) {
    if (operation instanceof Operation.Call call) {
      return new Expr.Apply(call.function(), arguments);
    } else if (operation instanceof Operation.Sum sum) {
      return written(sum, arguments);
    }
    return new Expr.Arithmetic(Expr.Operator.TIMES, arguments.get(0), arguments.get(1));
  }

  private static Expr written(Operation.Sum sum, List<Expr> arguments) {
    BigDecimal common = arguments.isEmpty() ? BigDecimal.ONE : sum.coefficients().get(0).abs();
    if (arguments.size() > 1
        && sum.constant().signum() == 0
        && common.compareTo(BigDecimal.ONE) != 0
        && sum.coefficients().stream().allMatch(factor -> factor.abs().compareTo(common) == 0)) {
      List<BigDecimal> signs =
          sum.coefficients().stream().map(f -> BigDecimal.valueOf(f.signum())).toList();
      Expr inner = written(new Operation.Sum(signs, BigDecimal.ZERO), arguments);
      return new Expr.Arithmetic(Expr.Operator.TIMES, literal(common), inner);
    }
    List<Expr> added = new ArrayList<>();
    List<Expr> subtracted = new ArrayList<>();
    for (int i = 0; i < arguments.size(); i++) {
      BigDecimal factor = sum.coefficients().get(i);
      (factor.signum() < 0 ? subtracted : added)
          .add(
              factor.abs().compareTo(BigDecimal.ONE) == 0
                  ? arguments.get(i)
                  : new Expr.Arithmetic(
                      Expr.Operator.TIMES, literal(factor.abs()), arguments.get(i)));
    }
    BigDecimal constant = added.isEmpty() ? BigDecimal.ZERO : sum.constant();
    Expr total = added.isEmpty() ? literal(sum.constant()) : added.remove(0);
    for (Expr summand : added) {
      total = new Expr.Arithmetic(Expr.Operator.PLUS, total, summand);
    }
    for (Expr summand : subtracted) {
      total = new Expr.Arithmetic(Expr.Operator.MINUS, total, summand);
    }
    Expr.Operator last = constant.signum() < 0 ? Expr.Operator.MINUS : Expr.Operator.PLUS;
    return constant.signum() == 0
        ? total
        : new Expr.Arithmetic(last, total, literal(constant.abs()));
  }

  private static Expr literal(BigDecimal number) {
    return new Expr.Literal(Value.number(number));
  }
}
